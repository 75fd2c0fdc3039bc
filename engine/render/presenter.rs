//! Paints into a window, and starts afresh when its surface or device is lost.

use std::fmt::Debug;
use std::sync::Arc;
use std::time::{Duration, Instant};

use wgpu::CurrentSurfaceTexture as Acquired;
use wgpu::TextureFormat::{Bgra8Unorm, Rgba8Unorm};
use wgpu::rwh::{DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawWindowHandle, WindowHandle};

use super::courier::Courier;
use super::gpu::{self, Gpu};
use super::painter::Painter;
use crate::draw::DrawList;
use crate::panics;

/// How long rebuilding may keep failing before that is an error. A driver's reset takes a few seconds.
const PATIENCE: Duration = Duration::from_secs(10);
const RETRY_INTERVAL: Duration = Duration::from_millis(250);

pub struct Presenter {
    screen: Option<Screen>,
    window: Target,
    /// When the present run of failures began.
    failing_since: Option<Instant>,
    next_attempt: Instant,
}

impl Presenter {
    /// Starts the slowest part of [`Self::new`] on another thread. Keep the result until the window is done with.
    pub fn prepare() -> impl Drop {
        /// A process must not exit while a driver is loading.
        struct Preparation;
        impl Drop for Preparation {
            fn drop(&mut self) {
                gpu::take_preloaded();
            }
        }
        gpu::preload();
        Preparation
    }

    /// Call this on the thread that made the window. The presenter may then move to another.
    pub fn new<W>(window: Arc<W>) -> Result<Self, String>
    where
        W: HasWindowHandle + HasDisplayHandle + Send + Sync + 'static,
    {
        let handle = window.window_handle().map_err(|why| format!("cannot draw in the window: {why}"))?.as_raw();
        let window = Target { window, handle };
        Ok(Self { screen: Some(Screen::open(&window)?), window, failing_since: None, next_attempt: Instant::now() })
    }

    /// Shows the frame, letterboxed, at the display's pace. `Ok(false)` means that nothing could be shown this time
    /// and nothing was waited for, so the caller must pace itself. An error means that recovery has been given up.
    pub fn present(&mut self, list: &DrawList, surface_size: [u32; 2]) -> Result<bool, String> {
        if surface_size.contains(&0) || Instant::now() < self.next_attempt {
            return Ok(false);
        }
        // wgpu reports some driver failures only by panicking. The screen is dropped after any failure.
        let attempt = panics::contain(|| {
            let mut screen = self.screen.take().map_or_else(|| Screen::open(&self.window), Ok)?;
            let shown = screen.show(list, surface_size)?;
            self.screen = Some(screen);
            Ok(shown)
        });
        match attempt.unwrap_or_else(|panic| Err(driver_failure(panic))) {
            Ok(shown) => {
                self.failing_since = None;
                Ok(shown)
            }
            Err(why) => {
                self.next_attempt = Instant::now() + RETRY_INTERVAL;
                if self.failing_since.get_or_insert_with(Instant::now).elapsed() < PATIENCE {
                    Ok(false)
                } else {
                    Err(why)
                }
            }
        }
    }
}

/// A surface and the device that paints it, which are made and dropped together.
struct Screen {
    /// A software driver returns only once the frame is drawn, and the game can make the next one meanwhile.
    /// This is dropped first, which waits for that.
    courier: Option<Courier>,
    surface: wgpu::Surface<'static>,
    painter: Painter,
    config: wgpu::SurfaceConfiguration,
    /// Whether the surface must be configured before its next use.
    stale: bool,
}

fn driver_failure(panic: String) -> String {
    format!("the graphics driver failed: {panic}")
}

impl Screen {
    fn open(window: &Target) -> Result<Self, String> {
        gpu::with_any_backend(|descriptor| {
            let fresh = || wgpu::Instance::new(descriptor.with_display_handle(Box::new(window.clone())));
            let instance = gpu::take_preloaded().unwrap_or_else(fresh);
            let surface = instance.create_surface(window.clone()).map_err(|why| why.to_string())?;
            let gpu = Gpu::open(&instance, Some(&surface))?;
            let mut config = surface.get_default_config(&gpu.adapter, 1, 1).ok_or("it cannot draw in this window")?;
            let offered = surface.get_capabilities(&gpu.adapter).formats;
            let plain = offered.into_iter().find(|format| matches!(format, Bgra8Unorm | Rgba8Unorm));
            config.format = plain.unwrap_or(config.format);
            config.present_mode = wgpu::PresentMode::Fifo;
            let view_format = config.format.remove_srgb_suffix();
            if view_format != config.format {
                config.view_formats.push(view_format);
            }
            let courier = gpu.in_software.then(Courier::start).transpose().map_err(|why| why.to_string())?;
            Ok(Self { courier, surface, painter: Painter::new(gpu, view_format)?, config, stale: true })
        })
    }

    fn show(&mut self, list: &DrawList, size: [u32; 2]) -> Result<bool, String> {
        self.courier.as_mut().map_or(Ok(()), Courier::wait).map_err(driver_failure)?;
        let [width, height] = size.map(|side| side.min(self.painter.gpu.max_side));
        if self.stale || (width, height) != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = (width, height);
            self.surface.configure(&self.painter.gpu.device, &self.config);
        }
        self.painter.gpu.check()?;

        let acquired = self.surface.get_current_texture();
        self.stale = matches!(acquired, Acquired::Suboptimal(_) | Acquired::Outdated);
        let frame = match acquired {
            Acquired::Success(frame) | Acquired::Suboptimal(frame) => frame,
            Acquired::Timeout | Acquired::Occluded | Acquired::Outdated => return Ok(false),
            Acquired::Lost | Acquired::Validation => return Err("the window's surface was lost".into()),
        };
        let commands = self.painter.paint(list, &frame.texture);
        let gpu = &self.painter.gpu;
        let queue = gpu.queue.clone();
        let finish = move || {
            queue.submit([commands.finish()]);
            queue.present(frame);
        };
        match &mut self.courier {
            Some(courier) => courier.send(finish),
            None => finish(),
        }
        gpu.check().map(|()| true)
    }
}

/// A window with its handle read in advance: some platforms give that out only on the window's own thread.
#[derive(Clone)]
struct Target {
    window: Arc<dyn HasDisplayHandle + Send + Sync>,
    handle: RawWindowHandle,
}

// SAFETY: the handle is only an identifier, of a window that is itself `Send`.
unsafe impl Send for Target {}
// SAFETY: the handle never changes, and the window is itself `Sync`.
unsafe impl Sync for Target {}

impl HasWindowHandle for Target {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: `self.window` keeps the window that the handle names alive.
        Ok(unsafe { WindowHandle::borrow_raw(self.handle) })
    }
}

impl HasDisplayHandle for Target {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        self.window.display_handle()
    }
}

impl Debug for Target {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.handle.fmt(f)
    }
}
