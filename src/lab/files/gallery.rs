/// The width and height of every picture.
pub const SIDE: usize = 28;

/// Row after row; 0 is paper and 255 is ink.
pub type Picture = [u8; SIDE * SIDE];

/// Small square grey pictures, each with a label.
#[derive(Debug, Clone, Default)]
pub struct Gallery {
    /// The pictures.
    pub pictures: Vec<Picture>,
    /// One label for each: a digit, or `alphabet/character`.
    pub labels: Vec<String>,
}
