#[derive(Default)]
pub struct Particles;
