//! The boxes of every root. A box goes by a small number, and one that names no box is ignored.

use taffy::{AvailableSpace, NodeId, Size, Style, TaffyTree, compute_leaf_layout};

use crate::text::{self, Typesetter};

/// What text does when it is wider than its box.
#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Overflow,
    Wrap,
    Truncate,
}

#[derive(PartialEq)]
pub struct Label {
    pub text: String,
    pub style: text::Style,
    pub fit: Fit,
}

impl Label {
    fn measure(&self, typesetter: &mut Typesetter, room: AvailableSpace) -> Size<f32> {
        let natural = typesetter.measure(&self.text, &self.style);
        let (width, height) = (natural.width.ceil(), natural.height.ceil());
        match (self.fit, room) {
            (Fit::Wrap | Fit::Truncate, AvailableSpace::MinContent) => Size { width: 0.0, height },
            (Fit::Truncate, AvailableSpace::Definite(room)) => Size { width: width.min(room.max(0.0)), height },
            (Fit::Wrap, AvailableSpace::Definite(room)) if room < width => {
                let style = text::Style { wrap: Some(room.floor().max(1.0)), ..self.style };
                Size { width: room.max(0.0), height: typesetter.measure(&self.text, &style).height.ceil() }
            }
            _ => Size { width, height },
        }
    }
}

pub struct Ui {
    tree: TaffyTree<Label>,
    boxes: Vec<Option<NodeId>>,
    free: Vec<usize>,
}

impl Default for Ui {
    fn default() -> Self {
        let mut tree = TaffyTree::new();
        // Rounding visits every box after each change. Lua rounds those that it shows.
        tree.disable_rounding();
        Self { tree, boxes: Vec::new(), free: Vec::new() }
    }
}

impl Ui {
    fn node(&self, number: usize) -> Option<NodeId> {
        *self.boxes.get(number)?
    }

    pub fn add(&mut self) -> usize {
        let number = self.free.pop().unwrap_or_else(|| {
            self.boxes.push(None);
            self.boxes.len() - 1
        });
        self.boxes[number] = self.tree.new_leaf(Style::default()).ok();
        number
    }

    /// Removing a box searches its parent's children, so take many out of their parent first.
    pub fn remove(&mut self, number: usize) {
        if let Some(node) = self.boxes.get_mut(number).and_then(Option::take) {
            let _ = self.tree.remove(node);
            self.free.push(number);
        }
    }

    pub fn set_style(&mut self, number: usize, style: Style) {
        if let Some(node) = self.node(number).filter(|&node| self.tree.style(node).is_ok_and(|old| *old != style)) {
            let _ = self.tree.set_style(node, style);
        }
    }

    pub fn set_label(&mut self, number: usize, label: Label) {
        if let Some(node) = self.node(number).filter(|&node| self.tree.get_node_context(node) != Some(&label)) {
            let _ = self.tree.set_node_context(node, Some(label));
        }
    }

    pub fn set_children(&mut self, number: usize, children: &[usize]) {
        let children: Vec<NodeId> = children.iter().filter_map(|&child| self.node(child)).collect();
        if let Some(node) = self.node(number) {
            let _ = self.tree.set_children(node, &children);
        }
    }

    /// Makes a box be measured again, as when fonts have changed.
    pub fn invalidate(&mut self, number: usize) {
        if let Some(node) = self.node(number) {
            let _ = self.tree.mark_dirty(node);
        }
    }

    pub fn is_dirty(&self, number: usize) -> bool {
        self.node(number).is_some_and(|node| self.tree.dirty(node).unwrap_or(false))
    }

    pub fn lay_out(&mut self, root: usize, typesetter: &mut Typesetter) {
        let Some(root) = self.node(root) else { return };
        let room = Size { width: AvailableSpace::MaxContent, height: AvailableSpace::MaxContent };
        let _ = self.tree.compute_layout_with_measure(root, room, |inputs, _, label, style| {
            let measure =
                |_, room: Size<AvailableSpace>| label.map_or(Size::ZERO, |label| label.measure(typesetter, room.width));
            compute_leaf_layout(inputs, style, |_, _| 0.0, measure)
        });
    }

    /// A box's place in its parent, its size, and its padding from the top clockwise.
    pub fn placed(&self, number: usize) -> [f32; 8] {
        self.node(number).map_or([0.0; 8], |node| {
            let taffy::Layout { location, size, padding, .. } = self.tree.unrounded_layout(node);
            [location.x, location.y, size.width, size.height, padding.top, padding.right, padding.bottom, padding.left]
        })
    }
}
