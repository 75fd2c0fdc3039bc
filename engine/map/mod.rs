#[derive(Default)]
pub struct Maps;
