//! The components as the host reads them, and the values that they may hold.
//! `scripts/moon/physics/components.lua` declares the same layouts.

use bytemuck::{Pod, Zeroable};
use rapier2d::prelude::{Pose, Vector};

use crate::world::{Id, Transform};

pub const MAX_DISTANCE: f64 = 1e7;
pub const MAX_SIZE: f64 = 1e6;
pub const MIN_SIZE: f64 = 1e-3;
pub const MAX_SPEED: f64 = 1e6;
pub const MAX_FORCE: f64 = 1e12;
pub const STRIDES: [usize; 4] = [size_of::<Body>(), size_of::<Collider>(), size_of::<Character>(), size_of::<Joint>()];

/// Why an entity is left out, naming the field.
pub type Checked<T = ()> = Result<T, String>;

#[derive(Clone, Copy, Default)]
pub struct Columns {
    pub body: usize,
    pub collider: usize,
    pub character: usize,
    pub joint: usize,
}

impl Columns {
    pub fn all(&self) -> [usize; 4] {
        [self.body, self.collider, self.character, self.joint]
    }
}

/// Equality by bits, under which an unchanged NaN is unchanged.
#[inline]
pub fn same<T: Pod>(a: &T, b: &T) -> bool {
    bytemuck::bytes_of(a) == bytemuck::bytes_of(b)
}

pub fn vector(x: f64, y: f64) -> Vector {
    Vector::new(x as f32, y as f32)
}

pub fn pose(at: &Transform) -> Pose {
    Pose::new(vector(at.x, at.y), (at.rotation % std::f64::consts::TAU) as f32)
}

pub fn within(field: &str, value: f64, least: f64, most: f64) -> Checked {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    let value = if value.abs() < 1e15 { value.to_string() } else { format!("{value:e}") };
    Err(format!("{field} should be a number from {least} to {most}, got {}", value.to_lowercase()))
}

/// Checks fields of a row, each list against its range.
macro_rules! ranges {
    ($name:literal, $row:expr, $($($field:ident),+: $least:expr => $most:expr;)+) => {
        $($(within(concat!($name, ".", stringify!($field)), $row.$field, $least, $most)?;)+)+
    };
}

pub fn check_place(at: &Transform) -> Checked {
    ranges! { "Transform", at,
        x, y: -MAX_DISTANCE => MAX_DISTANCE;
        rotation: -1e12 => 1e12;
        scale: -1e4 => 1e4;
    }
    Ok(())
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Body {
    pub velocity_x: f64,
    pub velocity_y: f64,
    pub angular_velocity: f64,
    pub gravity_scale: f64,
    pub damping: f64,
    pub angular_damping: f64,
    pub mass: f64,
    pub kind: u32,
    pub fixed_rotation: u8,
    pub continuous: u8,
    pub can_sleep: u8,
    padding: u8,
}

impl Body {
    pub const DYNAMIC: u32 = 0;
    pub const KINEMATIC: u32 = 1;

    /// What stands in for a character among the bodies.
    pub fn kinematic() -> Self {
        Self { kind: Self::KINEMATIC, ..Self::zeroed() }
    }

    pub fn check(&self) -> Checked {
        ranges! { "Body", self,
            velocity_x, velocity_y, angular_velocity: -MAX_SPEED => MAX_SPEED;
            gravity_scale: -1e3 => 1e3;
            damping, angular_damping: 0.0 => 1e6;
        }
        if self.mass == 0.0 { Ok(()) } else { within("Body.mass", self.mass, 1e-6, 1e9) }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Collider {
    pub width: f64,
    pub height: f64,
    pub radius: f64,
    pub offset_x: f64,
    pub offset_y: f64,
    pub friction: f64,
    pub restitution: f64,
    pub density: f64,
    pub shape: u32,
    /// A serial number that each assignment changes; 0 for no points.
    pub points: u32,
    /// These three have a bit for each layer.
    pub layer: u32,
    pub collides_with: u32,
    pub ignores: u32,
    pub sensor: u8,
    pub one_way: u8,
    pub looped: u8,
    pub enabled: u8,
}

impl Collider {
    pub fn mask(&self) -> u32 {
        self.collides_with & !self.ignores
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.layer & other.mask() != 0 && other.layer & self.mask() != 0
    }

    /// Sizes are checked with the shape that uses them.
    pub fn check(&self) -> Checked {
        ranges! { "Collider", self,
            offset_x, offset_y: -MAX_SIZE => MAX_SIZE;
            friction: 0.0 => 1e3;
            restitution: 0.0 => 2.0;
            density: 1e-6 => 1e6;
        }
        Ok(())
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Character {
    pub velocity_x: f64,
    pub velocity_y: f64,
    pub gravity_scale: f64,
    pub max_fall_speed: f64,
    pub max_slope: f64,
    pub step_height: f64,
    pub snap_distance: f64,
    pub push_force: f64,
    pub ground: Id,
    pub normal_x: f64,
    pub normal_y: f64,
    pub wall: f64,
    pub air_time: f64,
    pub grounded: u8,
    pub ceiling: u8,
    pub drop: u8,
    padding: [u8; 5],
}

impl Character {
    pub fn check(&self) -> Checked {
        ranges! { "Character", self,
            velocity_x, velocity_y: -MAX_SPEED => MAX_SPEED;
            gravity_scale: -1e3 => 1e3;
            max_fall_speed: 0.0 => MAX_SPEED;
            max_slope: 0.0 => 1.5;
            step_height, snap_distance: 0.0 => 1e4;
            push_force: 0.0 => MAX_FORCE;
        }
        Ok(())
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Joint {
    pub a: Id,
    pub b: Id,
    pub a_x: f64,
    pub a_y: f64,
    pub b_x: f64,
    pub b_y: f64,
    pub angle: f64,
    pub axis_x: f64,
    pub axis_y: f64,
    pub min: f64,
    pub max: f64,
    pub motor_speed: f64,
    pub motor_force: f64,
    pub length: f64,
    pub stiffness: f64,
    pub damping: f64,
    pub kind: u32,
    pub fit: u8,
    pub collide: u8,
    padding: [u8; 2],
}

impl Joint {
    pub const FIXED: u32 = 0;
    pub const REVOLUTE: u32 = 1;
    pub const PRISMATIC: u32 = 2;
    pub const ROPE: u32 = 3;

    pub fn check(&self) -> Checked {
        ranges! { "Joint", self,
            a_x, a_y, b_x, b_y, angle, axis_x, axis_y: -MAX_DISTANCE => MAX_DISTANCE;
            motor_speed: -MAX_SPEED => MAX_SPEED;
            motor_force: 0.0 => MAX_FORCE;
            length: 0.0 => MAX_DISTANCE;
            stiffness, damping: 0.0 => 1e9;
        }
        if self.min != f64::NEG_INFINITY {
            within("Joint.min", self.min, -MAX_SIZE, MAX_SIZE)?;
        }
        if self.max != f64::INFINITY {
            within("Joint.max", self.max, self.min.max(-MAX_SIZE), MAX_SIZE)?;
        }
        if self.axis_x.hypot(self.axis_y) < 1e-6 {
            return Err("Joint.axis_x and Joint.axis_y cannot both be 0".into());
        }
        Ok(())
    }
}
