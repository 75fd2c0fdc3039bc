#[derive(Default)]
pub struct Ui;
