//! What the build script changes in LuaJIT. Each `find` must occur exactly once in its file.

pub struct Patch {
    pub file: &'static str,
    pub find: &'static str,
    pub replace: &'static str,
}

/// A statement that runs the watchdog's hook, if that is set.
macro_rules! poll {
    ($state:literal) => {
        concat!(
            "  { void moonlet_poll(lua_State *); lua_State *polled = ",
            $state,
            ";\n    if (LJ_UNLIKELY(*(volatile uint8_t *)&G(polled)->hookmask & LUA_MASKCOUNT)) moonlet_poll(polled); }\n"
        )
    };
}

pub const PATCHES: &[Patch] = &[
    // `pairs` runs in the same order on every run: a string's place in a table follows from all of its bytes.
    Patch {
        file: "lj_str.c",
        find: "  s->reserved = 0;\n",
        replace: "  s->sid = hash_dense(0, hash_sparse(0, str, len), str, len);\n  s->reserved = 0;\n",
    },
    // Compiled loops notice a hook, so the watchdog can stop them.
    Patch {
        file: "lj_record.c",
        find: "#define LUA_CORE\n",
        replace: "#define LUA_CORE\n#define LUAJIT_ENABLE_CHECKHOOK\n",
    },
    // The engine repoints component references, so compiled code must not take one for a constant.
    Patch {
        file: "lj_record.c",
        find: "if (!ctype_hassize(ct->info) || ct->size <= 16)",
        replace: "if (!ctype_isref(ct->info) && (!ctype_hassize(ct->info) || ct->size <= 16))",
    },
    // References sit together behind a marker in the collector's list, where they are found without a heap walk.
    Patch {
        file: "lj_gc.c",
        find: "  g->gc.total += size;\n  setgcrefr(o->gch.nextgc, g->gc.root);\n  setgcref(g->gc.root, o);\n",
        replace: "  g->gc.total += size;
  {
    GCobj *marker = gcref(g->gcroot[GCROOT_IO_INPUT]);
    int reference = marker && size == sizeof(GCcdata) + sizeof(void *);
    GCRef *list = reference ? &marker->gch.nextgc : &g->gc.root;
    setgcrefr(o->gch.nextgc, *list);
    setgcref(*list, o);
  }
",
    },
    // A field takes only its own type. C's rules would store `true` as 1 and an entity id as `true`; a mismatch
    // goes to the struct's `__newindex` instead, which always raises an error.
    Patch {
        file: "lib_ffi.c",
        find: "  lj_cdata_set(cts, ct, p, o+2, qual);\n",
        replace: "  if (ctype_isfield(ct->info)) {
    CTInfo field = ctype_rawchild(cts, ct)->info;
    CType *owner = ctype_raw(cts, cdataV(o)->ctypeid);
    if (ctype_isref(owner->info) && (ctype_isbool(field) ? !tvisbool(o+2) : !tvisnumber(o+2))) {
      lj_trace_abort(G(L));
      return ffi_index_meta(L, cts, ctype_rawchild(cts, owner), MM_newindex);
    }
  }
  lj_cdata_set(cts, ct, p, o+2, qual);
",
    },
    Patch {
        file: "lib_ffi.c",
        find: "#include \"lj_lib.h\"\n",
        replace: "#include \"lj_lib.h\"\n#include \"lj_trace.h\"\n",
    },
    // Code that was compiled for a key which goes to a metamethod must not be used for a key that is a struct field.
    Patch {
        file: "lj_crecord.c",
        find: "    crec_index_meta(J, cts, ct, rd);\n",
        replace: "    if (tref_isstr(idx)) emitir(IRTG(IR_EQ, IRT_STR), idx, lj_ir_kstr(J, strV(&rd->argv[1])));
    crec_index_meta(J, cts, ct, rd);
",
    },
    // Entity ids grow past the size of any array, and a loop that uses them as keys beside small ones stays compiled.
    Patch {
        file: "lj_record.c",
        find: "      if (t->asize == 0) {  /* True sparse tables have an empty array part. */\n",
        replace: "      if (tref_isnum(key) && numberVnum(&ix->keyv) >= LJ_MAX_ASIZE) {
        emitir(IRTG(IR_GE, IRT_NUM), key, lj_ir_knum(J, LJ_MAX_ASIZE));
      } else if (t->asize == 0) {
",
    },
    // A loop takes in the functions that it calls, even one that was first compiled along a path that left compiled
    // code. Otherwise one slow call of a shared function would keep every later loop around it from compiling.
    Patch {
        file: "lj_record.c",
        find: "  if (T->linktype == LJ_TRLINK_RETURN) {",
        replace: "  if (T->linktype != LJ_TRLINK_TAILREC && T->linktype != LJ_TRLINK_UPREC && T->linktype != LJ_TRLINK_DOWNREC) {",
    },
    // Interpreted code reaches components quickly.
    Patch {
        file: "lj_meta.c",
        find: "cTValue *lj_meta_tget(lua_State *L, cTValue *o, cTValue *k)\n{\n",
        replace: concat!(
            include_str!("fields.c"),
            "cTValue *lj_meta_tget(lua_State *L, cTValue *o, cTValue *k)
{
  cTValue *found;
  if (tviscdata(o) && (found = moonlet_get(L, cdataV(o), k))) return found;
"
        ),
    },
    Patch {
        file: "lj_meta.c",
        find: "TValue *lj_meta_tset(lua_State *L, cTValue *o, cTValue *k)\n{\n",
        replace: "TValue *lj_meta_tset(lua_State *L, cTValue *o, cTValue *k)
{
  if (tviscdata(o) && moonlet_set(L, cdataV(o), k)) return &G(L)->tmptv2;
",
    },
    // Compiled code checks the keys of a table literal without making the table.
    Patch {
        file: "lj_ffrecord.c",
        find: "static void LJ_FASTCALL recff_next(jit_State *J, RecordFFData *rd)\n{\n",
        replace: concat!(
            include_str!("literals.c"),
            "static void LJ_FASTCALL recff_next(jit_State *J, RecordFFData *rd)
{
  if (moonlet_next_in_literal(J, rd)) return;
"
        ),
    },
    // A game that makes strings on each frame does not have their table halved after each collection, only to double it
    // again; and sweeping asks for the strings ahead of it, which lie all over memory.
    Patch { file: "lj_gc.c", find: "g->str.num <= (g->str.mask >> 2)", replace: "g->str.num <= (g->str.mask >> 4)" },
    Patch {
        file: "lj_gc.c",
        find: "    gc_sweepstr(g, &g->str.tab[g->gc.sweepstr++]);",
        replace: "#if defined(__GNUC__)
    __builtin_prefetch(gcref(g->str.tab[(g->gc.sweepstr + 24) & g->str.mask]));
#endif
    gc_sweepstr(g, &g->str.tab[g->gc.sweepstr++]);",
    },
    // Recursion through C functions (`sort`, `gsub`) ends in an error instead of overrunning the native stack.
    Patch {
        file: "lj_api.c",
        find: "LUA_API void lua_call(lua_State *L, int nargs, int nresults)\n{\n",
        replace: "#include \"moonlet_heap.c\"
LUA_API void lua_call(lua_State *L, int nargs, int nresults)
{
  moonlet_check_stack(L);
",
    },
    Patch {
        file: "lib_aux.c",
        find: "LUALIB_API void luaL_buffinit(lua_State *L, luaL_Buffer *B)\n{\n",
        replace: "void moonlet_check_stack(lua_State *L);
LUALIB_API void luaL_buffinit(lua_State *L, luaL_Buffer *B)
{
  moonlet_check_stack(L);
",
    },
    // Nothing can stop the building of one string, and two gigabytes take seconds. core/report.lua names this limit.
    Patch {
        file: "lj_buf.c",
        find: "  if (nsz < LJ_MIN_SBUF) nsz = LJ_MIN_SBUF;\n",
        replace: "  if (sz > (256 << 20)) lj_err_msg(sbufL(sb), LJ_ERR_STROV);\n  if (nsz < LJ_MIN_SBUF) nsz = LJ_MIN_SBUF;\n",
    },
    // The watchdog can stop a pattern that backtracks, a long sort, and an insert far below a list's start.
    Patch {
        file: "lib_string.c",
        find: "  init: /* using goto's to optimize tail recursion */\n",
        replace: concat!(poll!("ms->L"), "  init:\n"),
    },
    Patch {
        file: "lib_table.c",
        find: "static int sort_comp(lua_State *L, int a, int b)\n{\n",
        replace: concat!("static int sort_comp(lua_State *L, int a, int b)\n{\n", poll!("L")),
    },
    Patch {
        file: "lib_table.c",
        find: "      /* The set may invalidate the get pointer, so need to do it first! */\n",
        replace: poll!("L"),
    },
];
