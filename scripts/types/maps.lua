---@meta

---A Tiled map or an LDtk project, as its file has it. Each table that it gives is a fresh copy.
---@class moon.MapAsset
---@field path string
---@field width integer In tiles. For LDtk, of all levels together.
---@field height integer
---@field tile_width number
---@field tile_height number
---@field first_column integer 0, except in an infinite map or an LDtk world.
---@field first_row integer
---@field orientation "orthogonal"|"isometric"|"staggered"|"hexagonal"|"oblique"
---@field bounds { x: number, y: number, width: number, height: number } In pixels, as `moon.camera.bounds` takes them.
---@field background? string Its background colour, for `moon.game`.
---@field properties table<string, any>
---@field layers moon.MapLayer[] From the bottom.
---@field levels moon.MapLevel[] LDtk's.
---@field objects moon.MapObject[]
local MapAsset = {}

---What the tileset says about a tile. Nil if there is no such tile.
---@param tile integer
---@return { class: string, image: string, frame: integer, properties: table<string, any> }?
function MapAsset:tile(tile) end

---@class moon.MapLayer
---@field name string
---@field kind "tiles"|"values"|"objects"|"image" An IntGrid holds values.
---@field groups string[] The groups around it, outermost first.
---@field level? string
---@field visible boolean
---@field properties table<string, any> With those of its groups.

---@class moon.MapLevel
---@field name string
---@field x number
---@field y number
---@field width number In pixels.
---@field height number
---@field properties table<string, any>

---A Tiled object or an LDtk entity.
---@class moon.MapObject
---@field id integer|string Tiled's id, or LDtk's iid. A property that refers to an object holds this.
---@field name string
---@field class string
---@field layer string
---@field level? string
---@field x number Its middle; for a point, a polygon or a polyline, its position in the editor.
---@field y number
---@field width number
---@field height number
---@field rotation number
---@field visible boolean
---@field shape "rect"|"ellipse"|"capsule"|"point"|"polygon"|"polyline"|"tile"|"text"
---@field points? number[] x1, y1, x2, y2 and so on, from `x` and `y`, before `rotation`.
---@field tile? integer
---@field image? string The file that its tile is in.
---@field frame? integer Which frame its tile is, in a sheet cut from that file as the tileset is. 1 for LDtk.
---@field flip_x? boolean
---@field flip_y? boolean
---@field text? string
---@field style? { size: number, color: string, wrap: boolean, align: string, valign: string } Its text's.
---@field tags? string[] LDtk's.
---@field properties table<string, any> With those of its template and its tile.

---Loads a Tiled map (TMX or JSON) or an LDtk project, with its tilesets, templates and images.
---@param path string
---@return moon.MapAsset
function moon.assets.map(path) end

---@class moon.MapSettings
---@field level? string The one LDtk level to show, with its corner at the origin. Default: all, at their places.
---@field layer? number|string Default -1, which is under sprites.
---@field layers? table<string, number|string> Moves a layer or group, and those over it, to one of the game's layers.
---@field solid? (string|integer)[]|false Layers, classes, properties, tiles or values. Default: as the map says.
---@field one_way? (string|integer)[]|false The same, for what is solid only from above.
---@field alpha? number Default 1.
---@field filter? "smooth"|"nearest" Default: the game's.
---@field visible? boolean Default true.

---Shows a map, with its origin at the entity's Transform.
---@class moon.Map: moon.MapSettings
---@field map? string|moon.MapAsset

---@type moon.Component
moon.Map = nil

---@class moon.MapOptions: moon.MapSettings
---@field x? number
---@field y? number
---@field rotation? number
---@field scale? number

---Each function that takes an `id` wants an entity with a Map. Columns and rows count from 0, as in the editors.
---@class moon.map
moon.map = {}

---Spawns an entity that shows a map. The entities of its objects and its colliders exist when this returns.
---@param map string|moon.MapAsset
---@param options? moon.MapOptions
---@return moon.Id
function moon.map.spawn(map, options) end

---Declares what objects of a class become. An object without a class goes by its name, and "*" takes all the rest.
---The entity that `fn` returns takes the object's place, and is destroyed with the map.
---@param class string
---@param fn fun(object: moon.MapObject, map: moon.Id): moon.Id?
function moon.map.spawner(class, fn) end

---A cell's tile or IntGrid value: 0 if it is empty, and nil outside the layer.
---@param id moon.Id
---@param layer string
---@param column integer
---@param row integer
---@return integer? tile
---@return boolean? flip_x
---@return boolean? flip_y
---@return boolean? flip_diagonal
function moon.map.tile(id, layer, column, row) end

---Sets a cell for this entity only. 0 empties it.
---@param id moon.Id
---@param layer string
---@param column integer
---@param row integer
---@param tile integer
---@param options? { flip_x: boolean?, flip_y: boolean?, flip_diagonal: boolean? }
function moon.map.set_tile(id, layer, column, row, tile, options) end

---The cell at a position in the world, inside the map or not.
---@param id moon.Id
---@param x number
---@param y number
---@param layer? string For a layer with an offset or a grid of its own.
---@return integer column
---@return integer row
function moon.map.to_tile(id, x, y, layer) end

---Where a cell's middle is in the world.
---@param id moon.Id
---@param column integer
---@param row integer
---@param layer? string For a layer with an offset or a grid of its own.
---@return number x
---@return number y
function moon.map.to_world(id, column, row, layer) end

---Whether the cell at a position in the world is solid on any layer, or else one-way.
---@param id moon.Id
---@param x number
---@param y number
---@return boolean solid
---@return boolean one_way
function moon.map.solid(id, x, y) end

---Shows or hides a layer or a group. What is solid stays so.
---@param id moon.Id
---@param layer string
---@param visible boolean
function moon.map.show(id, layer, visible) end

---The map's objects, measured in the world.
---@param id moon.Id
---@param name? string Only those with this class or name.
---@return moon.MapObject[]
function moon.map.objects(id, name) end

---The living entity that an object became.
---@param id moon.Id
---@param object integer|string The object's id.
---@return moon.Id?
function moon.map.entity(id, object) end
