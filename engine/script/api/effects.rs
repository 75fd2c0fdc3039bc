//! Shaders and canvases. Both have ids in the library: the shaders that come with the engine first, then the canvases.

use std::sync::Arc;

use mlua::BString;

use super::Api;
use super::assets::path;
use super::fast::fast;
use crate::assets::{FIRST_MADE, Picture};
use crate::draw::{Color, DrawList, LayerId, MAX_COATS, MAX_MATERIALS};
use crate::script::Host;
use crate::shader::{EXAMPLES, Kind, Shader};

pub fn open(api: &Api) -> mlua::Result<()> {
    shaders(api)?;
    canvases(api)
}

fn load_shader(host: &Host, name: &str) -> (u32, Option<String>) {
    let mut library = host.library.borrow_mut();
    let Some((id, (_, text))) = (FIRST_MADE..).zip(EXAMPLES).find(|(_, (example, _))| *example == name) else {
        return library.load::<Shader>(&mut host.files.borrow_mut(), name);
    };
    library.put(id, name, Shader::compile(text).map(Arc::new).ok());
    (id, None)
}

fn shaders(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn begin_material(host, shader: i32) -> () {
            if let Some(shader) = host.library.borrow().get::<Shader>(shader as u32) {
                host.stage.borrow_mut().materials.begin(shader);
            }
        }
        fn set_uniform(host, index: i32, element: i32, x: f64, y: f64, z: f64, w: f64) -> () {
            host.stage.borrow_mut().materials.set(index as usize, element as usize, [x, y, z, w]);
        }
        /// 0 when the frame has too many.
        fn end_material(host) -> i32 { host.stage.borrow_mut().materials.end().unwrap_or(0) as i32 }
        fn pen_material(host, material: i32) -> () { host.stage.borrow_mut().set_material(material as u32) }
        fn entity_material(host, slot: i32, material: i32) -> () {
            host.stage.borrow_mut().materials.give(slot as u32, material as u32);
        }
        /// This and the next give 0 when the frame has too many.
        fn coat_layer(host, layer: i32, material: i32) -> i32 {
            host.stage.borrow_mut().coat(Some(LayerId(layer as u32)), material as u32).into()
        }
        fn coat_screen(host, material: i32) -> i32 { host.stage.borrow_mut().coat(None, material as u32).into() }
        fn set_shader_time(host, seconds: f64) -> () { host.stage.borrow_mut().time = seconds as f32 }
    }
    api.constant("MAX_MATERIALS", MAX_MATERIALS)?;
    api.constant("MAX_COATS", MAX_COATS)?;
    api.function("load_shader", |_, host, name: BString| Ok(host.vitals.excuse(|| load_shader(host, &path(&name)))))?;
    api.function("shader_uniforms", |lua, host, id: u32| {
        let (shader, list) = (host.library.borrow().get::<Shader>(id).cloned(), lua.create_table()?);
        for uniform in shader.iter().flat_map(|shader| &shader.uniforms) {
            let entry = lua.create_table_from([("width", uniform.width), ("length", uniform.length)])?;
            entry.set("name", uniform.name.as_str())?;
            entry.set("image", uniform.kind == Kind::Image)?;
            list.push(entry)?;
        }
        Ok(list)
    })
}

const FIRST_CANVAS: u32 = FIRST_MADE + EXAMPLES.len() as u32;

fn paint(host: &Host, index: u16, list: DrawList, afresh: bool) {
    let picture = host.stage.borrow_mut().canvases.paint(index.into(), list, afresh);
    host.library.borrow_mut().put(FIRST_CANVAS + u32::from(index), "a canvas", Some(picture));
}

fn canvases(api: &Api) -> mlua::Result<()> {
    // Gives its id as an image.
    api.function("add_canvas", |_, host, (index, width, height): (u16, u32, u32)| {
        let mut list = DrawList::default();
        list.begin([width, height], Color(0));
        paint(host, index, list, true);
        Ok(FIRST_CANVAS + u32::from(index))
    })?;
    api.function("remove_canvas", |_, host, index: u16| {
        host.stage.borrow_mut().canvases.remove(index.into());
        host.library.borrow_mut().put::<Picture>(FIRST_CANVAS + u32::from(index), "", None);
        Ok(())
    })?;
    api.function("begin_canvas", |_, host, index: u16| {
        let mut stage = host.stage.borrow_mut();
        let size = stage.canvases.size(index.into()).unwrap_or([1, 1]);
        stage.begin_aside(size);
        Ok(())
    })?;
    // With no index, what was drawn is thrown away. With no colour, it goes over what the canvas holds.
    api.function("end_canvas", |_, host, (index, clear): (Option<u16>, Option<i32>)| {
        let (mut list, mut stage) = (DrawList::default(), host.stage.borrow_mut());
        list.begin(stage.display.size, Color(clear.unwrap_or(0) as u32));
        if index.is_some() {
            stage.compose(&host.world.borrow(), &host.library.borrow(), &mut host.typesetter.borrow_mut(), &mut list);
        }
        stage.end_aside();
        drop(stage);
        if let Some(index) = index {
            paint(host, index, list, clear.is_some());
        }
        Ok(())
    })
}
