/*
** The surgery behind a reload, which the Lua API does not offer: describing prototypes, rebuilding closures, and
** replacing objects wherever they are held. Compiled as part of lj_api.c, after heap.c; used by scripts/moon/reload.
*/

/* -- Prototypes ---------------------------------------------------------- */

static uint64_t moonlet_mix(uint64_t hash, uint64_t word)
{
  hash = (hash ^ word) * U64x(9e3779b9,7f4a7c15);
  return hash ^ (hash >> 29);
}

static uint64_t moonlet_hash_bytes(uint64_t hash, const char *bytes, size_t length)
{
  while (length--) hash = moonlet_mix(hash, (uint8_t)*bytes++);
  return moonlet_mix(hash, 256);
}

static uint64_t moonlet_hash_value(uint64_t hash, cTValue *value)
{
  if (tvisstr(value)) return moonlet_hash_bytes(hash, strVdata(value), strV(value)->len);
  return moonlet_mix(hash, tvisgcv(value) ? itype(value) : value->u64);
}

static uint64_t moonlet_hash_template(uint64_t hash, GCtab *t)
{
  Node *node = noderef(t->node);
  uint64_t entries = 0;
  MSize i;
  for (i = 0; i < t->asize; i++) hash = moonlet_hash_value(hash, arrayslot(t, i));
  for (i = 0; i <= t->hmask; i++)
    if (!tvisnil(&node[i].key)) entries += moonlet_hash_value(moonlet_hash_value(1, &node[i].key), &node[i].val);
  return moonlet_mix(hash, entries);
}

static void moonlet_set_number(lua_State *L, const char *key, lua_Number value)
{
  lua_pushnumber(L, value);
  lua_setfield(L, -2, key);
}

/* Pushes a moonlet.Code (see reload/code.lua). Returns a hash of the code that ignores lines and comments. */
static uint64_t moonlet_push_code(lua_State *L, GCproto *pt)
{
  uint64_t hash = moonlet_mix(pt->numparams, pt->flags & PROTO_VARARG);
  int children = 0;
  MSize i;
  luaL_checkstack(L, 4, "functions are nested too deeply");
  lua_createtable(L, 0, 12);
  for (i = 1; i < pt->sizebc; i++) hash = moonlet_mix(hash, proto_bc(pt)[i]);
  for (i = 0; i < pt->sizekn; i++) hash = moonlet_hash_value(hash, proto_knumtv(pt, i));
  for (i = 0; i < pt->sizekgc; i++) {
    GCobj *o = proto_kgc(pt, ~(ptrdiff_t)i);
    if (o->gch.gct == ~LJ_TSTR) {
      hash = moonlet_hash_bytes(hash, strdata(gco2str(o)), gco2str(o)->len);
    } else if (o->gch.gct == ~LJ_TTAB) {
      hash = moonlet_hash_template(hash, gco2tab(o));
    } else if (o->gch.gct == ~LJ_TCDATA) {
      hash = moonlet_mix(hash, *(uint64_t *)cdataptr(gco2cd(o)));
    } else if (o->gch.gct == ~LJ_TPROTO) {
      hash = moonlet_mix(hash, moonlet_push_code(L, gco2pt(o)));
      lua_rawseti(L, -2, ++children);
    }
  }
  /* Three entries an upvalue: its name, the parent's upvalue that it is (0: a local), and whether it is assigned. */
  lua_createtable(L, 3 * pt->sizeuv, 0);
  for (i = 0; i < pt->sizeuv; i++) {
    const char *name = lj_debug_uvname(pt, i);
    uint32_t from = proto_uv(pt)[i];
    hash = moonlet_hash_bytes(hash, name, strlen(name));
    lua_pushstring(L, name);
    lua_rawseti(L, -2, 3 * i + 1);
    lua_pushinteger(L, (from & PROTO_UV_LOCAL) ? 0 : from + 1);
    lua_rawseti(L, -2, 3 * i + 2);
    lua_pushboolean(L, !(from & PROTO_UV_IMMUTABLE));
    lua_rawseti(L, -2, 3 * i + 3);
  }
  lua_setfield(L, -2, "captures");
  setprotoV(L, L->top++, pt);
  lua_setfield(L, -2, "prototype");
  moonlet_set_number(L, "first", pt->firstline);
  moonlet_set_number(L, "last", pt->firstline + pt->numline);
  moonlet_set_number(L, "hash", (lua_Number)(hash >> 12));
  return hash;
}

static GCfunc *moonlet_check_closure(lua_State *L, int index)
{
  TValue *o = index2adr(L, index);
  if (!tvisfunc(o) || !isluafunc(funcV(o))) luaL_argerror(L, index, "Lua function expected");
  return funcV(o);
}

/* describe(chunk): call it before the chunk runs, because the compiler rewrites hot bytecode. */
static int moonlet_describe(lua_State *L)
{
  moonlet_push_code(L, funcproto(moonlet_check_closure(L, 1)));
  return 1;
}

/* prototype(fn) */
static int moonlet_prototype(lua_State *L)
{
  GCproto *pt = funcproto(moonlet_check_closure(L, 1));
  setprotoV(L, L->top++, pt);
  return 1;
}

/* instantiate(prototype, like): a closure with empty upvalues, in the environment of `like`. */
static int moonlet_instantiate(lua_State *L)
{
  GCtab *env = tabref(moonlet_check_closure(L, 2)->l.env);
  GCfunc *fn;
  if (!tvisproto(L->base)) luaL_argerror(L, 1, "prototype expected");
  fn = lj_func_newL_empty(L, protoV(L->base), env);
  setfuncV(L, L->top++, fn);
  return 1;
}

/* share(fn, i, owner, j, assigned): debug.upvaluejoin that also stops the compiler treating it as a constant. */
static int moonlet_share(lua_State *L)
{
  GCfunc *fn = moonlet_check_closure(L, 1), *owner = moonlet_check_closure(L, 3);
  uint32_t i = (uint32_t)lua_tointeger(L, 2) - 1, j = (uint32_t)lua_tointeger(L, 4) - 1;
  GCobj *cell;
  if (i >= fn->l.nupvalues || j >= owner->l.nupvalues) luaL_argerror(L, 2, "no such upvalue");
  cell = gcref(owner->l.uvptr[j]);
  if (lua_toboolean(L, 5)) cell->uv.immutable = 0;
  setgcref(fn->l.uvptr[i], cell);
  lj_gc_objbarrier(L, fn, cell);
  return 0;
}

/* -- Walking the heap ---------------------------------------------------- */

static void moonlet_append(lua_State *L, GCtab *list, int32_t *length, GCobj *o)
{
  int32_t index = ++*length;
  setgcV(L, lj_tab_setint(L, list, index), o, ~o->gch.gct);
}

/*
** After a full collection every object is alive and white and the collector is paused, so the walks below need
** no write barriers. They allocate, but never step the collector.
*/

/* census(known): every live closure whose prototype is a key of `known`, and every live coroutine. */
static int moonlet_census(lua_State *L)
{
  int32_t closures = 0, threads = 0;
  GCobj *o;
  luaL_checktype(L, 1, LUA_TTABLE);
  lua_settop(L, 1);
  lua_newtable(L);
  lua_newtable(L);
  lj_gc_fullgc(L);
  for (o = gcref(G(L)->gc.root); o; o = gcnext(o)) {
    if (o->gch.gct == ~LJ_TFUNC && isluafunc(gco2func(o))) {
      TValue key;
      setprotoV(L, &key, funcproto(gco2func(o)));
      if (!tvisnil(lj_tab_get(L, tabV(L->base), &key))) moonlet_append(L, tabV(L->base + 1), &closures, o);
    } else if (o->gch.gct == ~LJ_TTHREAD && gco2th(o)->status == LUA_YIELD) {
      moonlet_append(L, tabV(L->base + 2), &threads, o);
    }
  }
  return 2;
}

static cTValue *moonlet_successor(lua_State *L, GCtab *map, cTValue *value)
{
  cTValue *found;
  if (!tvistab(value) && !tvisfunc(value) && !tvisthread(value)) return NULL;
  found = lj_tab_get(L, map, value);
  return itype(found) == itype(value) && gcV(found) != gcV(value) ? found : NULL;
}

static void moonlet_replace_value(lua_State *L, GCtab *map, TValue *value)
{
  cTValue *found = moonlet_successor(L, map, value);
  if (found) copyTV(L, value, found);
}

static void moonlet_replace_table_ref(lua_State *L, GCtab *map, GCRef *ref)
{
  TValue value;
  if (!gcref(*ref)) return;
  settabV(L, &value, tabref(*ref));
  moonlet_replace_value(L, map, &value);
  setgcref(*ref, gcV(&value));
}

static void moonlet_replace_in_table(lua_State *L, GCtab *map, GCtab *t)
{
  MSize i;
  int rekeyed;
  moonlet_replace_table_ref(L, map, &t->metatable);
  for (i = 0; i < t->asize; i++) moonlet_replace_value(L, map, arrayslot(t, i));
  /* Setting a key can move or rehash the other nodes, so passes repeat until one changes no key. */
  do {
    rekeyed = 0;
    for (i = 0; i <= t->hmask; i++) {
      Node *node = noderef(t->node) + i;
      cTValue *key;
      if (tvisnil(&node->val)) continue;
      moonlet_replace_value(L, map, &node->val);
      if ((key = moonlet_successor(L, map, &node->key))) {
        TValue value = node->val;
        setnilV(&node->val);
        copyTV(L, lj_tab_set(L, t, key), &value);
        rekeyed = 1;
      }
    }
  } while (rekeyed);
}

/* Each frame keeps the function that it is running. */
static void moonlet_replace_in_thread(lua_State *L, GCtab *map, lua_State *thread)
{
  TValue *bottom = tvref(thread->stack) + LJ_FR2, *frame = thread->base - 1, *slot = thread->top - 1;
  for (;; frame = frame_prev(frame)) {
    for (; slot > frame; slot--) moonlet_replace_value(L, map, slot);
    if (frame <= bottom) break;
    slot = frame - 1 - LJ_FR2;
  }
}

/* replace(map): wherever the heap holds a key of `map`, it now holds that key's value. No value may be a key. */
static int moonlet_replace(lua_State *L)
{
  GCtab *map;
  GCobj *o;
  luaL_checktype(L, 1, LUA_TTABLE);
  map = tabV(L->base);
  lj_gc_fullgc(L);
  for (o = gcref(G(L)->gc.root); o; o = gcnext(o)) {
    if (o->gch.gct == ~LJ_TTAB && gco2tab(o) != map)
      moonlet_replace_in_table(L, map, gco2tab(o));
    else if (o->gch.gct == ~LJ_TUPVAL)
      moonlet_replace_value(L, map, uvval(gco2uv(o)));
    else if (o->gch.gct == ~LJ_TFUNC)
      moonlet_replace_table_ref(L, map, &gco2func(o)->c.env);
    else if (o->gch.gct == ~LJ_TTHREAD)
      moonlet_replace_in_thread(L, map, gco2th(o));
  }
  return 0;
}

int moonlet_open_heap(lua_State *L)
{
  static const luaL_Reg functions[] = {
    { "describe", moonlet_describe }, { "prototype", moonlet_prototype },
    { "instantiate", moonlet_instantiate }, { "share", moonlet_share },
    { "census", moonlet_census }, { "replace", moonlet_replace },
    { NULL, NULL }
  };
  lua_newtable(L);
  luaL_setfuncs(L, functions, 0);
  return 1;
}
