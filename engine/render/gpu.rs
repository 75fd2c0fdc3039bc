//! Opens a graphics device and keeps its errors from becoming panics.

use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, JoinHandle};

/// Larger textures are rare in hardware, and texel coordinates must fit 16 bits.
const MAX_SIDE: u32 = 16384;

pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// The longest side that a texture may have.
    pub max_side: u32,
    /// Whether the processor does the drawing.
    pub in_software: bool,
    fault: Arc<OnceLock<String>>,
}

static PRELOADED: Mutex<Option<JoinHandle<wgpu::Instance>>> = Mutex::new(None);

/// Starts to load the graphics drivers, which takes about as long as loading a game, for the first window to use.
pub fn preload() {
    let backends = wgpu::Backends::PRIMARY;
    if wgpu::Backends::from_env().is_none() {
        #[cfg(target_os = "linux")]
        hush_wayland();
        let load = move || {
            let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
            let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor });
            pollster::block_on(instance.enumerate_adapters(backends));
            instance
        };
        *PRELOADED.lock().unwrap() = thread::Builder::new().name("drivers".into()).spawn(load).ok();
    }
}

/// Waits for what [`preload`] began, and gives it once.
pub fn take_preloaded() -> Option<wgpu::Instance> {
    PRELOADED.lock().unwrap().take()?.join().ok()
}

/// Tries Vulkan, Metal or Direct3D, then OpenGL, which is not even loaded unless it is needed.
/// The `WGPU_BACKEND` variable overrides the choice.
pub fn with_any_backend<T>(mut open: impl FnMut(wgpu::InstanceDescriptor) -> Result<T, String>) -> Result<T, String> {
    #[cfg(target_os = "linux")]
    hush_wayland();
    let mut attempt = |backends| {
        open(wgpu::InstanceDescriptor { backends, ..wgpu::InstanceDescriptor::new_without_display_handle() })
    };
    match wgpu::Backends::from_env() {
        Some(chosen) => attempt(chosen),
        None => attempt(wgpu::Backends::PRIMARY).or_else(|_| attempt(wgpu::Backends::GL)),
    }
    .map_err(|why| format!("no usable graphics adapter; install a Vulkan or OpenGL driver ({why})"))
}

/// Mesa probes for Wayland while listing adapters, and libwayland then prints an error wherever there is no
/// desktop session. This turns its log off in that case. Setting a variable instead would race with other threads.
#[cfg(target_os = "linux")]
fn hush_wayland() {
    use std::ffi::{c_char, c_void};
    type Logger = extern "C" fn(format: *const c_char, arguments: *mut c_void);
    extern "C" fn discard(_: *const c_char, _: *mut c_void) {}

    static ONCE: std::sync::Once = std::sync::Once::new();
    if std::env::var("XDG_RUNTIME_DIR").is_ok_and(|folder| folder.starts_with('/')) {
        return;
    }
    // SAFETY: both pointers are checked, the library is never unloaded, and the function's C type is
    // `void (void (*)(const char *, va_list))`, whose arguments `discard` does not read.
    ONCE.call_once(|| unsafe {
        let library = libc::dlopen(c"libwayland-client.so.0".as_ptr(), libc::RTLD_LAZY);
        if library.is_null() {
            return;
        }
        let set_logger = libc::dlsym(library, c"wl_log_set_handler_client".as_ptr());
        if !set_logger.is_null() {
            std::mem::transmute::<*mut c_void, extern "C" fn(Logger)>(set_logger)(discard);
        }
    });
}

/// Mesa's software drivers allocate and free tens of megabytes for each busy frame. glibc would give them back to the
/// system each time, and faulting them in again takes a fifth of the frame.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn keep_freed_memory() {
    // SAFETY: it only sets the allocator's thresholds. Setting the first stops the second from adapting by itself.
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, 128 << 20);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
    }
}

impl Gpu {
    pub fn open(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Self, String> {
        let options = wgpu::RequestAdapterOptions { compatible_surface: surface, ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options)).map_err(|_| "none was found")?;
        let in_software = adapter.get_info().device_type == wgpu::DeviceType::Cpu;
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if in_software {
            keep_freed_memory();
        }
        let limits = adapter.limits();
        let max_side = limits.max_texture_dimension_2d.min(MAX_SIDE);
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: limits,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).map_err(|why| why.to_string())?;

        let fault = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (Arc::clone(&fault), Arc::clone(&fault));
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            on_error.get_or_init(|| format!("the graphics device failed: {error}"));
        }));
        device.set_device_lost_callback(move |_, _| {
            on_loss.get_or_init(|| "the graphics device was lost".into());
        });
        Ok(Self { adapter, device, queue, max_side, in_software, fault })
    }

    /// The first error that the device reported. After one, the device and all made with it must be replaced.
    pub fn check(&self) -> Result<(), String> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }

    /// An RGBA texture whose values the GPU passes through unconverted.
    pub fn texture(&self, size: [u32; 2], usage: wgpu::TextureUsages) -> wgpu::Texture {
        self.texture_as(size, usage, wgpu::TextureFormat::Rgba8Unorm)
    }

    pub fn texture_as(&self, size: [u32; 2], usage: wgpu::TextureUsages, format: wgpu::TextureFormat) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
        })
    }

    /// A buffer that can be copied into, besides `usage`.
    pub fn buffer(&self, bytes: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: bytes as u64,
            usage: usage | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }
}
