/*
** Records `next` over a table that a constructor in the same trace made, and that has gained no key since. Its keys
** are then the template's, so the walk is done while compiling, and nothing needs the table to exist: checking the
** fields of `Velocity { x = 1 }`, or a table of options, makes no garbage. Compiled as part of lj_ffrecord.c.
*/
static int moonlet_next_in_literal(jit_State *J, RecordFFData *rd)
{
  TRef tab = J->base[0], key = J->base[1];
  IRRef made = tref_ref(tab);
  GCtab *t, *literal;
  uint32_t i;
  if (!tref_istab(tab) || tref_isk(tab) || IR(made)->o != IR_TDUP) return 0;
  if (!tref_isnil(key) && !(tref_isstr(key) && tref_isk(key))) return 0;
  for (i = J->chain[IR_NEWREF]; i > made; i = IR(i)->prev) {
    IRRef grown = IR(i)->op1;
    if (grown == made || (IR(grown)->o != IR_TNEW && IR(grown)->o != IR_TDUP)) return 0;
  }
  for (i = J->chain[IR_CALLS]; i > made; i = IR(i)->prev)
    if (IR(i)->op2 == IRCALL_lj_tab_clear) return 0;
  t = tabV(&rd->argv[0]);
  literal = ir_ktab(IR(IR(made)->op1));
  if (t->asize > 0 || t->hmask != literal->hmask) return 0;
  for (i = 0; i <= t->hmask; i++) {
    cTValue *own = &noderef(t->node)[i].key;
    if (own->u64 != noderef(literal->node)[i].key.u64 || !(tvisnil(own) || tvisstr(own))) return 0;
  }

  i = tref_isnil(key) ? 0 : lj_tab_keyindex(t, &rd->argv[1]);
  if (i == ~0u) return 0;
  for (; i <= t->hmask; i++) {
    cTValue *own = &noderef(t->node)[i].key;
    RecordIndex ix;
    TRef value;
    if (tvisnil(own)) continue;
    ix.tab = tab; ix.key = key = lj_ir_kstr(J, strV(own)); ix.val = 0; ix.idxchain = 0;
    settabV(J->L, &ix.tabv, t);
    copyTV(J->L, &ix.keyv, own);
    value = lj_record_idx(J, &ix);
    if (!tref_isnil(value)) {
      J->base[0] = key;
      J->base[1] = value;
      rd->nres = 2;
      return 1;
    }
  }
  J->base[0] = TREF_NIL;
  return 1;
}

