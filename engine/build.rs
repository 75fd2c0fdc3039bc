//! Builds LuaJIT with the changes in `script/luajit`.
//!
//! `luajit-src` offers no hook between copying its sources and compiling them, so it builds once, the copy is
//! patched, and LuaJIT's own build runs again.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

#[path = "script/luajit/patches.rs"]
mod patches;

fn main() {
    println!("cargo:rerun-if-changed=engine/script/luajit");
    // `include_dir!` does not tell cargo what it embeds.
    println!("cargo:rerun-if-changed=scripts");

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let target = env::var("TARGET").expect("cargo sets TARGET");
    let msvc = target.contains("msvc");
    let heap = concat!(include_str!("script/luajit/heap.c"), include_str!("script/luajit/reload.c"));

    // An edit under `scripts` runs this script again, and should not cost a build of LuaJIT.
    let stamp = out.join("luajit.stamp");
    let changes = patches::PATCHES.iter().flat_map(|patch| [patch.file, patch.find, patch.replace]);
    let inputs: String = changes.chain([include_str!("build.rs"), heap]).collect();
    if fs::read_to_string(&stamp).ok().as_ref() != Some(&inputs) {
        luajit_src::Build::new().lua52compat(true).debug(false).build();
        let sources = out.join("luajit-build").join("src");
        fs::write(sources.join("moonlet_heap.c"), heap).expect("writing heap.c");
        patch(&sources);
        let library = if msvc { rebuild_msvc(&sources, &target) } else { rebuild_make(&sources, &target) };
        fs::copy(sources.join(library), out.join("lib").join(library)).expect("copying the patched library");
        fs::write(&stamp, inputs).expect("writing the stamp");
    }
    println!("cargo:rustc-link-search=native={}", out.join("lib").display());
    println!("cargo:rustc-link-lib=static:-bundle={}", if msvc { "lua51" } else { "luajit" });
}

fn patch(sources: &Path) {
    for patches::Patch { file, find, replace } in patches::PATCHES {
        let path = sources.join(file);
        let text = fs::read_to_string(&path).expect("reading a LuaJIT source").replace("\r\n", "\n");
        assert_eq!(text.matches(find).count(), 1, "{file} should hold this once: {find}");
        fs::remove_file(&path).expect("replacing a LuaJIT source");
        fs::write(&path, text.replace(find, replace)).expect("writing a LuaJIT source");
    }
}

/// No patch touches a header, so `make` compiles only the patched files.
fn rebuild_make(sources: &Path, target: &str) -> &'static str {
    let mut build = cc::Build::new();
    let compiler = build.warnings(false).get_compiler();
    let mut make = Command::new(if target.contains("bsd") { "gmake" } else { "make" });
    make.current_dir(sources).args(["-e", "libluajit.a"]);
    make.env("BUILDMODE", "static").env("XCFLAGS", "-fPIC -DLUAJIT_ENABLE_LUA52COMPAT");
    make.env("STATIC_CC", format!("{} {}", compiler.path().display(), compiler.cflags_env().to_string_lossy()));
    make.env("TARGET_AR", format!("{} rcus", build.get_archiver().get_program().to_string_lossy()));
    if target.contains("windows") {
        make.env("TARGET_SYS", "Windows");
    }
    if target.contains("apple") && env::var_os("MACOSX_DEPLOYMENT_TARGET").is_none() {
        make.env("MACOSX_DEPLOYMENT_TARGET", if target.starts_with("x86_64") { "10.14" } else { "11.0" });
    }
    run(&mut make);
    "libluajit.a"
}

fn rebuild_msvc(sources: &Path, target: &str) -> &'static str {
    let compiler = cc::windows_registry::find_tool(target, "cl.exe").expect("finding cl.exe");
    let mut build = Command::new(sources.join("msvcbuild.bat"));
    build.current_dir(sources).args(["lua52compat", "static"]).envs(compiler.get_envs());
    run(&mut build);
    "lua51.lib"
}

fn run(command: &mut Command) {
    let status = command.status().expect("starting LuaJIT's build");
    assert!(status.success(), "{command:?} ended with {status}");
}
