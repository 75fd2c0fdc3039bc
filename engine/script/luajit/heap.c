/*
** What Moonlet needs of LuaJIT's heap that the Lua API does not offer: finding component references,
** prefetching, and the watchdog's view of a running VM. Compiled as part of lj_api.c; declared in heap.rs.
**
** The io library is never opened, so its GC root holds our marker: a 64-bit cdata whose value is the lowest
** address that the native stack may reach, and behind which lj_mem_newgco links every reference.
*/

#include "lauxlib.h"
#include "lj_cdata.h"
#include "lj_ctype.h"

#define moonlet_marker(g)	gcref((g)->gcroot[GCROOT_IO_INPUT])
#define moonlet_stack_end(o)	(*(uintptr_t *)cdataptr(gco2cd(o)))

void moonlet_check_stack(lua_State *L)
{
  GCobj *marker = moonlet_marker(G(L));
  if (marker && (uintptr_t)&marker < moonlet_stack_end(marker))
    lj_err_msg(L, LJ_ERR_STKOV);
}

/* Needs the ffi library open. `stack` is how many bytes of native stack scripts may use below the caller. */
void moonlet_prepare(lua_State *L, size_t stack)
{
  GCobj *marker = obj2gco(lj_cdata_new_(L, CTID_UINT64, 8));
  moonlet_stack_end(marker) = (uintptr_t)&marker - stack;
  setgcref(G(L)->gcroot[GCROOT_IO_INPUT], marker);
}

/* Shows `visit` the type and target of every reference, and lets it change both. */
void moonlet_references(lua_State *L, void (*visit)(void *, uint16_t *, uintptr_t *), void *context)
{
  CTState *cts = ctype_cts(L);
  GCobj *o;
  for (o = gcnext(moonlet_marker(G(L))); o->gch.gct == ~LJ_TCDATA; o = gcnext(o)) {
    GCcdata *cd = gco2cd(o);
    if (ctype_isref(ctype_get(cts, cd->ctypeid)->info))
      visit(context, &cd->ctypeid, (uintptr_t *)cdataptr(cd));
  }
}

/* Bytes in use. Read by the watchdog while the VM runs. */
size_t moonlet_memory(lua_State *L)
{
  return *(volatile GCSize *)&G(L)->gc.total;
}

#if defined(__GNUC__)
#define moonlet_fetch(p)	__builtin_prefetch(p)
#else
#define moonlet_fetch(p)	UNUSED(p)
#endif

/*
** Asks the processor for what a loop over a list will soon read: the entry at `last`, the object in the entry at
** `later`, and the fields or first upvalue of the one at `next`. Each step finds the one before it in the cache.
*/
void moonlet_prefetch(const GCtab *list, uint32_t next, uint32_t later, uint32_t last)
{
  if (last < list->asize) moonlet_fetch(arrayslot(list, last));
  if (later < list->asize && tvisgcv(arrayslot(list, later))) {
    const char *object = (const char *)gcV(arrayslot(list, later));
    moonlet_fetch(object);
    moonlet_fetch(object + sizeof(GCfuncL) - 1);
  }
  if (next < list->asize) {
    cTValue *value = arrayslot(list, next);
    if (tvistab(value)) {
      moonlet_fetch(noderef(tabV(value)->node));
      moonlet_fetch(noderef(tabV(value)->node) + tabV(value)->hmask);
    } else if (tvisfunc(value) && isluafunc(funcV(value)) && funcV(value)->l.nupvalues > 0) {
      moonlet_fetch(gcref(funcV(value)->l.uvptr[0]));
    }
  }
}

/*
** The watchdog's hook. It calls the registry's "moonlet.interrupt", and raises what that returns, if anything.
** Hooks are turned back on first: an error that `load` or another C function catches would leave them off for good.
*/
void moonlet_hook(lua_State *L, lua_Debug *ar)
{
  UNUSED(ar);
  lua_getfield(L, LUA_REGISTRYINDEX, "moonlet.interrupt");
  lj_vm_call(L, api_call_base(L, 0), 1 + 1);
  if (lua_isnil(L, -1)) {
    lua_pop(L, 1);
  } else {
    hook_leave(G(L));
    lua_error(L);
  }
}

/* For library functions that can run long: calls the hook, which otherwise runs only between instructions. */
void moonlet_poll(lua_State *L)
{
  if (hook_active(G(L))) return;
  luaL_checkstack(L, LUA_MINSTACK, "no room to stop the script");
  hook_enter(G(L));
  moonlet_hook(L, NULL);
  hook_leave(G(L));
}

/* The innermost script line of a VM that is stuck in a C function. Reads only; `*line` is 0 if there is none. */
const char *moonlet_stuck_at(lua_State *L, int *line)
{
  lua_State *running = gcref(G(L)->cur_L) ? gco2th(gcref(G(L)->cur_L)) : L;
  lua_Debug ar;
  int level;
  for (level = 0; level < 100 && lua_getstack(running, level, &ar); level++)
    if (lua_getinfo(running, "Sl", &ar) && ar.source[0] == '@' && ar.currentline > 0) {
      *line = ar.currentline;
      return ar.source + 1;
    }
  *line = 0;
  return "";
}
