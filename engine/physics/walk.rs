//! One character's move among the obstacles near it: slopes, steps, ledges and one-way platforms.

use rapier2d::prelude::Vector;

use super::convex::Convex;
use super::rows::Character;

const DOWN: Vector = Vector::Y;

pub struct Obstacle {
    pub piece: Convex,
    /// Its collider's place among the mirrors.
    pub index: usize,
    pub one_way: bool,
}

#[derive(Clone, Copy)]
pub struct Hit {
    part: f32,
    pub normal: Vector,
    pub index: usize,
}

/// One character's move. Places are relative to where it began, which keeps them precise.
pub struct Walk {
    pub own: Vec<Convex>,
    pub obstacles: Vec<Obstacle>,
    pub at: Vector,
    pub skin: f32,
    /// The least upward part of a normal that can be stood on.
    pub level: f32,
    pub hits: Vec<Hit>,
}

impl Walk {
    fn is_floor(&self, normal: Vector) -> bool {
        -normal.y >= self.level
    }

    fn is_wall(&self, normal: Vector) -> bool {
        !self.is_floor(normal) && normal.y < 0.7
    }

    fn cast(&self, from: Vector, motion: Vector) -> Option<Hit> {
        let pairs = self.obstacles.iter().flat_map(|obstacle| self.own.iter().map(move |own| (own, obstacle)));
        let hits = pairs.filter_map(|(own, Obstacle { piece, index, one_way })| {
            let (part, normal) = own.sweep(from, motion, piece, self.skin)?;
            let blocks = !one_way || self.is_floor(normal) && own.gap(from, piece).0 > -self.skin;
            blocks.then_some(Hit { part, normal, index: *index })
        });
        hits.min_by(|a, b| a.part.total_cmp(&b.part).then(a.normal.y.total_cmp(&b.normal.y)))
    }

    /// How far down something is within `reach`, with a gap of the skin.
    fn probe(&self, from: Vector, reach: f32) -> Option<(f32, Hit)> {
        let reach = reach + 2.0 * self.skin;
        self.cast(from, DOWN * reach).map(|hit| (hit.part * reach, hit))
    }

    /// Gets out of whatever has moved into the character, or that it was put in.
    fn escape(&mut self) {
        for _ in 0..4 {
            let before = self.at;
            for Obstacle { piece, index, one_way } in &self.obstacles {
                for own in &self.own {
                    let (distance, normal) = own.gap(self.at, piece);
                    let blocks = !one_way || self.is_floor(normal) && distance > -self.skin;
                    if distance < 0.75 * self.skin && blocks {
                        let depth = self.skin - distance;
                        self.at += if self.is_floor(normal) { DOWN * depth / normal.y } else { normal * depth };
                        self.hits.extend((!one_way).then_some(Hit { part: 0.0, normal, index: *index }));
                    }
                }
            }
            if self.at == before {
                break;
            }
        }
    }

    /// Tries to get over something low by going up, across and down.
    fn climb(&mut self, across: f32, height: f32) -> bool {
        let up = -DOWN * (height + self.skin);
        let raised = self.at + up * self.cast(self.at, up).map_or(1.0, |hit| hit.part);
        let forward = Vector::X * across.abs().max(3.0 * self.skin).copysign(across);
        let moved = forward * self.cast(raised, forward).map_or(1.0, |hit| hit.part);
        let Some((drop, hit)) = self.probe(raised + moved, self.at.y - raised.y) else { return false };
        let climbed = moved.x.abs() > 2.0 * self.skin && self.bears(raised + moved + DOWN * drop, hit, height);
        if climbed {
            self.at = raised + moved + DOWN * drop;
        }
        climbed
    }

    /// Whether a hit from above is with ground. A round character on the edge of a step has a steep normal, so the
    /// surface just beyond the edge decides; it must be within `height` of the feet as they are now.
    fn bears(&self, at: Vector, hit: Hit, height: f32) -> bool {
        let feet = self.own.iter().map(Convex::bottom).fold(f32::MIN, f32::max) + self.at.y;
        let Some(own) = self.own.first().filter(|own| own.is_round()) else { return self.is_floor(hit.normal) };
        let contact = own.support(-hit.normal) + at - hit.normal * self.skin;
        let toe = Convex::point(contact - Vector::new(4.0_f32.copysign(hit.normal.x), 16.0) * self.skin);
        let beyond = self.obstacles.iter().filter(|obstacle| obstacle.index == hit.index);
        let mut surfaces =
            beyond.filter_map(|it| toe.sweep(Vector::ZERO, DOWN * 32.0 * self.skin, &it.piece, self.skin));
        let level = self.is_floor(hit.normal) || hit.normal.y < -0.05 && surfaces.any(|(_, it)| self.is_floor(it));
        level && feet - contact.y <= height + 3.0 * self.skin
    }

    /// Moves sideways, keeping the whole of that speed on slopes.
    fn stride(&mut self, across: f32, step_height: f32) {
        let mut motion = Vector::X * across;
        for _ in 0..6 {
            let Some(hit) = self.cast(self.at, motion) else {
                self.at += motion;
                return;
            };
            self.at += motion * hit.part;
            let left = motion.x * (1.0 - hit.part);
            if !self.is_floor(hit.normal) {
                if step_height == 0.0 || !self.climb(left, step_height) {
                    self.hits.push(hit);
                }
                return;
            }
            motion = Vector::new(left, -left * hit.normal.x / hit.normal.y);
        }
    }

    /// Moves up or down, sliding off what is too steep to stop on. True if something stopped it.
    fn fall(&mut self, distance: f32, edges_bear: bool) -> bool {
        let mut motion = DOWN * distance;
        for _ in 0..4 {
            let Some(hit) = self.cast(self.at, motion) else {
                self.at += motion;
                return false;
            };
            self.at += motion * hit.part;
            self.hits.push(hit);
            let ground = self.is_floor(hit.normal) || edges_bear && self.bears(self.at, hit, f32::MAX);
            if if distance > 0.0 { ground } else { hit.normal.y >= 0.7 } {
                return true;
            }
            motion = (motion * (1.0 - hit.part)).reject_from_normalized(hit.normal);
        }
        true
    }

    /// Carries out a tick's move, and updates the velocity and state. Returns the ground.
    pub fn run(&mut self, row: &mut Character, carrier: Option<(usize, Vector)>, motion: Vector) -> Option<Hit> {
        let stood = row.grounded != 0 && row.velocity_y >= 0.0;
        // The ground has moved already, and everything else can stop the character from following it.
        if let Some((ground, carried)) = carrier.filter(|&(_, carried)| carried != Vector::ZERO) {
            let (own, rest) = std::mem::take(&mut self.obstacles).into_iter().partition(|it| it.index == ground);
            self.obstacles = rest;
            self.stride(carried.x, 0.0);
            self.fall(carried.y, false);
            self.obstacles.extend::<Vec<_>>(own);
        }
        self.escape();
        self.stride(motion.x, if stood { row.step_height as f32 } else { 0.0 });
        let stopped = self.fall(motion.y, stood);
        let slope = (1.0 - self.level * self.level).sqrt() / self.level;
        let snaps = stood && row.snap_distance > 0.0;
        let reach = if snaps { (row.snap_distance as f32).max(motion.x.abs() * slope) } else { 0.0 };
        let below = self.probe(self.at, reach).filter(|_| row.velocity_y >= 0.0);
        let ground = below.filter(|&(drop, hit)| {
            self.is_floor(hit.normal) || stood && self.bears(self.at + DOWN * drop, hit, row.step_height as f32)
        });
        if let Some((drop, hit)) = ground {
            self.at.y += drop;
            self.hits.push(hit);
        }
        row.ceiling = (stopped && motion.y < 0.0).into();
        if stopped || ground.is_some() {
            row.velocity_y = 0.0;
        }
        row.wall = 0.0;
        for side in [-1.0, 1.0] {
            let beside = self.cast(self.at, Vector::X * side * 2.0 * self.skin);
            let underfoot = |hit: &Hit| ground.is_some_and(|(_, ground)| ground.normal.dot(hit.normal) > 0.99);
            if let Some(hit) = beside.filter(|hit| self.is_wall(hit.normal) && !underfoot(hit)) {
                self.hits.push(hit);
                if row.wall == 0.0 || side * motion.x > 0.0 {
                    row.wall = side.into();
                }
            }
        }
        ground.map(|(_, hit)| hit)
    }
}
