#[derive(Default)]
pub struct Physics;
