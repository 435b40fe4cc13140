/** Words that a database reserves, and that SQLAlchemy's own list for it lacks in some release. */
const RESERVED = new Set(
  `collation concurrently conversion delete_domain_id do_domain_ids ignore_domain_ids lateral manual
  master_demote_to_replica master_demote_to_slave nothing offset page_checksum parallel parse_vcol_expr portion qualify
  ref_system_id returning row_number stats_auto_recalc stats_persistent stats_sample_pages system_user tablesample
  to_date value vector`.split(/\s+/),
);

export function needsQuotes(name: string): boolean {
  return RESERVED.has(name);
}

export function quoteOption(name: string): string[] {
  return needsQuotes(name) ? ['quote=True'] : [];
}
