/*
** Short cuts to components for the interpreter, which otherwise calls a metamethod and converts through C's rules
** for every row and field. Compiled as part of lj_meta.c. Whatever they decline goes the usual way.
*/

#include "lj_dispatch.h"

/* The trace recorder has recorded the metamethod's call, and must then see it happen. */
#define moonlet_recording(L)	(L2J(L)->state != LJ_TRACE_IDLE)

/* The address of a field of a struct, or of the struct that `cd` refers to. NULL if there is no such field. */
static LJ_AINLINE uint8_t *moonlet_field(CTState *cts, GCcdata *cd, GCstr *name, CTypeID *type)
{
  uint8_t *p = (uint8_t *)cdataptr(cd);
  CType *ct = ctype_get(cts, cd->ctypeid);
  if (ctype_isref(ct->info)) {
    p = *(uint8_t **)p;
    ct = ctype_child(cts, ct);
  }
  if (!ctype_isstruct(ct->info)) return NULL;
  while (ct->sib) {
    ct = ctype_get(cts, ct->sib);
    if (gcref(ct->name) == obj2gco(name) && ctype_isfield(ct->info)) {
      *type = ctype_cid(ct->info);
      return p + ct->size;
    }
  }
  return NULL;
}

static cTValue *moonlet_get(lua_State *L, GCcdata *cd, cTValue *key)
{
  global_State *g = G(L);
  CTState *cts = ctype_cts(L);
  TValue *result = &g->tmptv2;
  CType *ct = ctype_get(cts, cd->ctypeid);
  CTypeID type = ctype_cid(ct->info);
  uint8_t *p = NULL;
  if (moonlet_recording(L)) return NULL;
  if (tvisstr(key)) {
    p = moonlet_field(cts, cd, strV(key), &type);
  } else if (tvisnumber(key) && ctype_isptr(ct->info) && !ctype_isref(ct->info)) {
    ptrdiff_t index = tvisint(key) ? intV(key) : lj_num2int_type(numV(key), ptrdiff_t);
    p = *(uint8_t **)cdataptr(cd) + index * (int32_t)ctype_get(cts, type)->size;
  }
  if (!p) return NULL;
  ct = ctype_get(cts, type);
  if (ctype_isfp(ct->info) && ct->size == sizeof(double))
    result->n = *(double *)p;
  else if (type == CTID_BOOL)
    setboolV(result, *p != 0);
  else if (ctype_isinteger(ct->info) && ct->size == sizeof(int32_t) && !(ct->info & CTF_UNSIGNED))
    setintV(result, *(int32_t *)p);
  else if (ctype_isstruct(ct->info) && g->gc.total < g->gc.threshold)  /* Only the usual way can step the collector. */
    setcdataV(L, result, lj_cdata_newref(cts, p, type));
  else
    return NULL;
  return result;
}

/* Whether it did the assignment. The value is not passed, so it is found through the running instruction. */
static int moonlet_set(lua_State *L, GCcdata *cd, cTValue *key)
{
  CTypeID type;
  cTValue *value;
  uint8_t *p;
  BCIns ins;
  if (moonlet_recording(L) || !tvisstr(key) || !curr_funcisL(L)) return 0;
  ins = cframe_Lpc(L)[-1];
  if (bc_op(ins) != BC_TSETS && bc_op(ins) != BC_TSETV) return 0;
  if (!(p = moonlet_field(ctype_cts(L), cd, strV(key), &type))) return 0;
  value = L->base + bc_a(ins);
  if (type == CTID_DOUBLE && tvisnumber(value))
    *(double *)p = numberVnum(value);
  else if (type == CTID_BOOL && tvisbool(value))
    *p = tvistrue(value);
  else
    return 0;
  return 1;
}

