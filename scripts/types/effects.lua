---@meta

---A number, or `{ least, most }` from which each particle takes one at random.
---@alias moon.Range number|number[]

---Emits particles from the entity's Transform. They live out their lives when the entity or the component goes.
---@class moon.Particles
---@field rate number Particles a second. Default 0.
---@field burst number Emits this many at the end of the tick, and goes back to 0.
---@field emitting boolean False stops `rate`. Default true.
---@field lifetime moon.Range Seconds. Default 1.
---@field speed moon.Range Default 100.
---@field direction number Default up.
---@field spread number The whole angle of the fan around `direction`. Default a full turn.
---@field width number Of the rectangle in which they are born.
---@field height number
---@field radius number Of the disc in which they are born.
---@field gravity_x number
---@field gravity_y number
---@field drag number Speed falls to about a third in `1 / drag` seconds.
---@field rotation moon.Range At birth.
---@field spin moon.Range Radians a second.
---@field align boolean Turns each one to point the way that it moves.
---@field size moon.Range Its width. 0, the default, is the image's own, or 8.
---@field sizes? number[] Multiplies `size`, evenly spaced over a life.
---@field color moon.Color Multiplies `colors`. Default white.
---@field colors? moon.Color[] Evenly spaced over a life. By default they fade out.
---@field alpha number Default 1.
---@field shape "circle"|"rect" For particles with no image. Default "circle".
---@field image? string|moon.Image|moon.Sheet
---@field frame moon.Range Of a sheet. Default 1.
---@field animate boolean Plays the range of frames, or else the whole sheet, once in each life.
---@field filter? moon.Filter Default: the game's.
---@field blend moon.Blend Default "alpha".
---@field layer number|string Default 0.
---@field space "world"|"local" Local particles move with the entity. Default "world".
---@field visible boolean Default true.

---@type moon.Component
moon.Particles = nil

---Particles without an entity, and questions about all of them.
---@class moon.particles
moon.particles = {}

---Emits particles once, with no entity to clean up.
---@param x number
---@param y number
---@param count integer
---@param options? table Fields of `moon.Particles`.
function moon.particles.burst(x, y, count, options) end

---How many particles are alive.
---@param id? number An entity. Default: the whole scene.
---@return integer
function moon.particles.count(id) end

---Ends particles at once.
---@param id? number An entity. Default: the whole scene.
function moon.particles.clear(id) end

---@class moon.ShaderAsset
---@field path string
---@field uniforms string[] Their names.

---Values for the fields of a shader's `struct Uniforms`: numbers, lists of numbers, colours and images.
---@alias moon.Uniforms table<string, any>

---Loads and checks a WGSL file, or one of the engine's shaders: "bloom", "crt" or "flash".
---@param path string
---@return moon.ShaderAsset
function moon.assets.shader(path) end

---Draws the entity's sprite, shape, text and particles through a shader.
---@class moon.Shader
---@field shader? string|moon.ShaderAsset
---@field uniforms moon.Uniforms The entity's own table, to be written to or tweened.
---@field enabled boolean Default true.

---@type moon.Component
moon.Shader = nil

---Draws what comes next through a shader, until `pop` or the end of the system.
---@param shader? string|moon.ShaderAsset Nil for none.
---@param uniforms? moon.Uniforms
function moon.draw.shader(shader, uniforms) end

---Sends one layer of this scene through a shader, for this frame. Further calls make a chain.
---@param layer number|string
---@param shader string|moon.ShaderAsset
---@param uniforms? moon.Uniforms
function moon.draw.layer_shader(layer, shader, uniforms) end

---Sends this whole frame through a shader. Further calls make a chain.
---@param shader string|moon.ShaderAsset
---@param uniforms? moon.Uniforms
function moon.draw.screen_shader(shader, uniforms) end

---Makes a clear image to draw into. It has no path, and is freed once nothing refers to it.
---@param width integer In pixels.
---@param height integer
---@return moon.Image
function moon.canvas(width, height) end

---@class moon.CanvasOptions
---@field clear? boolean|moon.Color False draws over what it holds; a colour fills it first. Default true.

---Calls `paint`, whose drawing goes into the canvas. It works in any phase.
---@param canvas moon.Image
---@param paint fun()
---@param options? moon.CanvasOptions
function moon.draw.canvas(canvas, paint, options) end
