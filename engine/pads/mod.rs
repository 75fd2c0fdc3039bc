#[derive(Default)]
pub struct Pads;
