---@meta

---Game units, or a share of the parent such as "50%".
---@alias moon.Length number|string

---One length for all sides; `{ y, x }`; `{ top, right, bottom, left }`; or any of those names.
---@alias moon.Sides moon.Length|table

---A widget, a component without properties, text, a list of children, or false for nothing.
---@alias moon.Child moon.Widget|function|string|number|table|false

---@alias moon.Alignment "start"|"center"|"end"|"stretch"

---Its text, which is then its value too; or both.
---@alias moon.Choice string|number|{ text: string, value: any }

---What every widget takes.
---@class moon.WidgetProps
---@field id? string|number For `moon.ui.find` and tests.
---@field key? string|number Tells it from its siblings, so that it keeps its state when they move.
---@field visible? boolean False takes it out of the layout, and keeps its state.
---@field alpha? number
---@field pass_through? boolean The pointer does not see it, or its children.
---@field width? moon.Length
---@field height? moon.Length
---@field min_width? moon.Length
---@field min_height? moon.Length
---@field max_width? moon.Length
---@field max_height? moon.Length
---@field aspect? number Width over height.
---@field margin? moon.Sides
---@field padding? moon.Sides
---@field grow? number Its share of spare room. Default 0.
---@field shrink? number Its share of a shortage. Default 1, or 0 if its width or height is a number.
---@field basis? moon.Length Its size before growing or shrinking.
---@field align_self? moon.Alignment
---@field position? "relative"|"absolute"
---@field top? moon.Length
---@field right? moon.Length
---@field bottom? moon.Length
---@field left? moon.Length
---@field background? moon.Color
---@field border? number Its width. It takes no room.
---@field border_color? moon.Color
---@field radius? number

---@class moon.FlexProps: moon.WidgetProps
---@field direction? "column"|"row"|"column_reverse"|"row_reverse"
---@field gap? moon.Length
---@field wrap? boolean
---@field align? moon.Alignment Across the direction. Default "stretch".
---@field justify? "start"|"center"|"end"|"space_between"|"space_around"|"space_evenly" Along it.
---@field [integer] moon.Child?

---As for `moon.draw.text`.
---@class moon.FontProps: moon.WidgetProps
---@field color? moon.Color
---@field family? string|table
---@field size? number
---@field weight? string|number
---@field style? "normal"|"italic"
---@field bitmap? boolean
---@field letter_spacing? number
---@field line_height? number
---@field outline? number
---@field outline_color? moon.Color
---@field shadow? number|table
---@field shadow_color? moon.Color
---@field shadow_blur? number

---@class moon.ControlProps: moon.WidgetProps
---@field disabled? boolean
---@field autofocus? boolean Take the focus on appearing.
---@field on_focus? fun()
---@field on_blur? fun()

---Widgets, laid out by flexbox, and the components that make them from the game's state.
---@class moon.ui
moon.ui = {}

---@class moon.PanelProps: moon.FlexProps
---@field variant? "plain"|"card"
---@field clip? boolean Hide what overflows.
---@field on_click? fun()

---A box of children: a column with no padding, gap or look unless given.
---@param props? moon.PanelProps
---@return moon.Widget
function moon.ui.Panel(props) end

---@class moon.TextProps: moon.FontProps
---@field text? string|number
---@field align? "left"|"center"|"right"
---@field wrap? boolean Default true.
---@field truncate? boolean End in an ellipsis in place of wrapping.
---@field max_lines? integer
---@field muted? boolean Use the theme's quieter colour.

---Text, which wraps at the width that it is given.
---@param props? moon.TextProps
---@return moon.Widget
function moon.ui.Text(props) end

---@class moon.ButtonProps: moon.FlexProps, moon.FontProps, moon.ControlProps
---@field text? string|number
---@field icon? string|table
---@field icon_size? number
---@field variant? "normal"|"primary"|"quiet"
---@field hover_background? moon.Color
---@field pressed_background? moon.Color
---@field disabled_background? moon.Color
---@field image? string|table A skin, in place of the background.
---@field hover_image? string|table
---@field pressed_image? string|table
---@field disabled_image? string|table
---@field slice? moon.Sides The skin's corners, in its pixels.
---@field on_click? fun()

---A button with text, an icon or children.
---@param props? moon.ButtonProps
---@return moon.Widget
function moon.ui.Button(props) end

---@class moon.ImageProps: moon.WidgetProps
---@field image string|table An image or a sheet.
---@field frame? integer
---@field color? moon.Color A tint.
---@field on_click? fun()

---It keeps its proportions unless given both a width and a height.
---@param props moon.ImageProps
---@return moon.Widget
function moon.ui.Image(props) end

---@class moon.NineSliceProps: moon.FlexProps
---@field image string|table
---@field slice? moon.Sides The corners, in pixels, and the default padding. Default a third of the image.
---@field color? moon.Color A tint.
---@field on_click? fun()

---A Panel on an image whose corners keep their size.
---@param props moon.NineSliceProps
---@return moon.Widget
function moon.ui.NineSlice(props) end

---@class moon.ProgressBarProps: moon.WidgetProps
---@field value? number
---@field max? number Default 1.
---@field color? moon.Color

---A bar that is filled as far as `value` is towards `max`.
---@param props? moon.ProgressBarProps
---@return moon.Widget
function moon.ui.ProgressBar(props) end

---@class moon.CheckboxProps: moon.FontProps, moon.ControlProps
---@field text? string|number
---@field checked? boolean
---@field on_change? fun(checked: boolean)

---A box to tick, with a label.
---@param props? moon.CheckboxProps
---@return moon.Widget
function moon.ui.Checkbox(props) end

---@class moon.SliderProps: moon.ControlProps
---@field value? number
---@field min? number Default 0.
---@field max? number Default 1.
---@field step? number
---@field color? moon.Color
---@field on_change? fun(value: number)

---A number that the player drags between `min` and `max`.
---@param props? moon.SliderProps
---@return moon.Widget
function moon.ui.Slider(props) end

---@class moon.TextInputProps: moon.FontProps, moon.ControlProps
---@field value? string
---@field placeholder? string
---@field password? boolean
---@field max_length? integer In characters as a reader sees them.
---@field on_change? fun(value: string)
---@field on_submit? fun(value: string)

---One line of text.
---@param props? moon.TextInputProps
---@return moon.Widget
function moon.ui.TextInput(props) end

---@class moon.SelectProps: moon.FontProps, moon.ControlProps
---@field options? moon.Choice[]
---@field value? any
---@field placeholder? string
---@field on_change? fun(value: any)

---One choice, from a list that opens when it is clicked.
---@param props? moon.SelectProps
---@return moon.Widget
function moon.ui.Select(props) end

---@class moon.RadioGroupProps: moon.FlexProps, moon.FontProps, moon.ControlProps
---@field options? moon.Choice[]
---@field value? any
---@field on_change? fun(value: any)

---One choice, from options that are all shown.
---@param props? moon.RadioGroupProps
---@return moon.Widget
function moon.ui.RadioGroup(props) end

---A Panel that scrolls what overflows it.
---@param props? moon.FlexProps
---@return moon.Widget
function moon.ui.ScrollBox(props) end

---@class moon.ListProps: moon.WidgetProps
---@field count integer
---@field row_height number
---@field row fun(index: integer): moon.Child A component.

---A scrolling column of equal rows, of which only the visible ones exist.
---@param props moon.ListProps
---@return moon.Widget
function moon.ui.List(props) end

---A part of the UI. Keep it, or find it by its id, to change it after it is mounted.
---@class moon.Widget
local Widget = {}

---Changes the given properties and keeps the rest.
---@param changes table
function Widget:set(changes) end

---A property as it was given; for `value` and `checked`, as the player has left it.
---@param name string
---@return any
function Widget:get(name) end

---Adds a child.
---@param child moon.Widget|function|string|number
---@param position? integer Default last.
---@return any child
function Widget:add(child, position) end

---Removes a child.
---@param child moon.Widget
function Widget:remove(child) end

---Removes every child.
function Widget:clear() end

---Where it is on the screen; nil unless it is mounted.
---@return moon.Area?
function Widget:bounds() end

---Gives it the focus.
function Widget:focus() end

---Whether it has the focus.
---@return boolean
function Widget:focused() end

---How far a ScrollBox or List has scrolled.
---@return number x
---@return number y
function Widget:scroll() end

---Scrolls a ScrollBox or List to an offset.
---@param x number
---@param y number
function Widget:scroll_to(x, y) end

---Colours and measures; and under a widget's name, default properties for it.
---@class moon.Theme
---@field text? moon.Color Text.
---@field muted? moon.Color Quieter text.
---@field accent? moon.Color Primary buttons, and what is chosen or filled.
---@field on_accent? moon.Color What lies on the accent.
---@field surface? moon.Color Cards.
---@field control? moon.Color Buttons.
---@field field? moon.Color Where text is entered.
---@field border? moon.Color
---@field focus? moon.Color The ring around the widget that has the focus.
---@field family? string|table
---@field size? number
---@field bitmap? boolean
---@field radius? number
---@field Panel? table
---@field Text? table
---@field Button? table
---@field Image? table
---@field NineSlice? table
---@field ProgressBar? table
---@field Checkbox? table
---@field Slider? table
---@field TextInput? table
---@field Select? table
---@field RadioGroup? table
---@field ScrollBox? table
---@field List? table

---@class moon.UiOptions
---@field anchor? "top_left"|"top"|"top_right"|"left"|"center"|"right"|"bottom_left"|"bottom"|"bottom_right"
---@field offset? number[]|{ x: number?, y: number? }
---@field layer? number|string Default: the screen, over everything.
---@field follow? moon.Id Put the anchor at this entity's Transform, in the layer's space, and end with the entity.
---@field owner? moon.Owner
---@field theme? moon.Theme Laid over the game's.
---@field keyboard? boolean False keeps Tab and the arrows away from it.
---@field menu? boolean It takes the focus at once, and keeps it.
---@field on_cancel? fun() Called on Escape.

---Shows a tree until its owner ends.
---@param content moon.Widget|fun(): moon.Child?
---@param options? moon.UiOptions
---@return fun() unmount
function moon.ui.mount(content, options) end

---A component with properties. It renders again when they differ, or when something that it read changes.
---@param fn fun(props: any): moon.Child?
---@param props? table `key` tells it from its siblings.
---@return moon.Widget
function moon.ui.component(fn, props) end

---The mounted widget with this id.
---@param id string|number
---@return moon.Widget?
function moon.ui.find(id) end

---Takes the focus away, so that the game has its keys again.
function moon.ui.blur() end

---Whether any widget has the focus.
---@return boolean
function moon.ui.focused() end

---A value that the component keeps. Setting it renders the component again.
---@param initial any Or a function that gives it.
---@return any value
---@return fun(value: any) set It also takes a function of the latest value.
function moon.ui.use_state(initial) end

---A table that the component keeps. Changing it renders nothing.
---@param initial any
---@return { current: any }
function moon.ui.use_ref(initial) end

---What `fn` returned, worked out again when one of `inputs` differs.
---@param fn fun(): any
---@param inputs? any[]
---@return any
function moon.ui.use_memo(fn, inputs) end

---Runs `fn` after layout: when one of `inputs` differs, or without them after every render.
---@param fn fun(): fun()? It may return a function that cleans up.
---@param inputs? any[]
function moon.ui.use_effect(fn, inputs) end

---Part of a store. The component renders again only when that part changes.
---@param store moon.Store
---@param selector? fun(state: table): any
---@param equals? moon.Equality
---@return any
function moon.ui.use_store(store, selector, equals) end

---The ids of the entities that match, or what `selector` makes of them. It is asked on every tick.
---@param terms table Components, and `moon.without`.
---@param selector? fun(ids: moon.Id[]): any
---@param equals? moon.Equality
---@return any
function moon.ui.use_query(terms, selector, equals) end

---Anything about the scene or the game. `selector` is asked on every tick.
---@param selector fun(): any
---@param equals? moon.Equality
---@return any
function moon.ui.use_selector(selector, equals) end

---The running scene, and what it was entered with.
---@return string? name
---@return any data
function moon.ui.use_scene() end

---The game's size, and whether the window has the focus.
---@return { width: integer, height: integer, focused: boolean }
function moon.ui.use_engine() end

---@class moon.PauseOptions
---@field title? string
---@field key? moon.Key Default "escape".
---@field extra? fun(): moon.Child? A component to show above Quit.
---@field on_restart? fun() In place of `moon.scene.restart`.

---Gives the game a pause menu, as the scene "pause_menu". Call it in top-level code.
---@param options? moon.PauseOptions
function moon.ui.pause_menu(options) end

---Keeps the entity's Transform at the point of the screen where another entity is seen.
---@class moon.ScreenFollow
---@field target moon.Id
---@field offset_x number In units of the screen.
---@field offset_y number
---@field outlive boolean Stay when the target is destroyed, rather than end with it.

---@type moon.Component
moon.ScreenFollow = nil

---@class moon.FoundWidget
---@field x number On the screen.
---@field y number
---@field width number
---@field height number
---@field kind string
---@field id? string|number
---@field text? string
---@field value any
---@field focused? boolean
---@field disabled? boolean

---The widget with this text or id; for a control's label, the control. It is an error if there is none.
---@param wanted string|number
---@return moon.FoundWidget
function moon.test.widget(wanted) end

---Like `widget`, with nil if there is none.
---@param wanted string|number
---@return moon.FoundWidget?
function moon.test.find_widget(wanted) end

---Clicks a widget's middle, and runs that tick.
---@param wanted string|number
function moon.test.click_widget(wanted) end

---Turns the wheel over a widget, and runs that tick.
---@param wanted string|number
---@param lines number Negative scrolls down.
function moon.test.scroll_widget(wanted, lines) end

---Types text, and runs that tick.
---@param text string
function moon.test.type(text) end

---Shows text as an input method does before it commits, and runs that tick.
---@param text string
function moon.test.compose(text) end

---The test's own clipboard. Given text, it holds that from the next tick on.
---@param text? string
---@return string
function moon.test.clipboard(text) end

---Repeats a held key in the next tick.
---@param key moon.Key
function moon.test.repeat_key(key) end

---Puts a finger down for one tick, and lifts it in a second, somewhere else if that is given.
---@param x number
---@param y number
---@param to_x? number
---@param to_y? number
function moon.test.touch(x, y, to_x, to_y) end

---How many renders, layouts and painted widgets there have been since the game started.
---@return { renders: integer, layouts: integer, painted: integer }
function moon.test.ui_counts() end

---@class moon.SnapshotOptions
---@field area? moon.Area Part of the frame, such as what `moon.test.widget` gives.
---@field tolerance? number How far a channel may be off, from 0 to 1. Default 0.04.
---@field pixels? integer How many pixels may be further off. Default 0.

---Compares the frame with a PNG beside the test file, which `moonlet test --update-snapshots` writes.
---@param name string
---@param options? moon.SnapshotOptions
function moon.test.snapshot(name, options) end
