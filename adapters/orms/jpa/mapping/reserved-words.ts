/** Names are delimited only where they must be, since most programs never delimit one. */

import { words } from '../../../../base/text.js';
import { plain } from '../../../identifiers.js';

/** Reserved by H2, PostgreSQL, MariaDB, MySQL, SQLite or JPQL. One word too many does no harm. */
const RESERVED = new Set(
  words(`abs accessible add all alter analyse analyze and any array as asc asensitive asymmetric authorization
  autoincrement avg before between bigint binary blob both by call cascade case cast ceiling change char character
  check class coalesce collate collation column commit concat concurrently condition constraint continue convert count
  create cross cube cursor database databases date datetime day dec decimal declare default deferrable delayed delete
  desc describe deterministic distinct distinctrow div do double drop dual each else elseif empty enclosed end entry
  escape escaped except exists exit exp explain extract false fetch first float float4 float8 floor for force foreign
  freeze from full fulltext function general generated get grant group grouping groups having hour if ignore ilike
  in index infile initially inner inout insensitive insert int int1 int2 int3 int4 int8 integer intersect interval into
  is isnull iterate join key keys kill lag last lateral lead leading leave left length like limit linear lines ln load
  local localtime localtimestamp locate lock long longblob longtext loop lower manual match max maxvalue mediumblob
  mediumint mediumtext member middleint min minus minute mod modifies month natural new not nothing notnull ntile null
  nullif nulls numeric object of offset on only optimize option optionally or order out outer outfile over overlaps
  parallel partition placing portion position power precision primary procedure purge qualify raise range rank read
  reads real recursive references regexp release rename repeat replace require resignal restrict return returning
  revoke right rlike round row rownum rows schema schemas second select sensitive separator set show sign signal
  similar size slow smallint some spatial specific sql sqlexception sqlstate sqlwarning sqrt ssl starting stored
  substring sum symmetric sysdate system systime systimestamp table tablesample terminated then time timestamp tinyblob
  tinyint tinytext to today top trailing transaction treat trigger trim true type uescape undo union unique unknown
  unlock unsigned update upper usage use user using value values varbinary varchar varcharacter variadic varying vector
  verbose virtual when where while window with write xor year zerofill`),
);

/** The reserved words that have an underscore, by their beginning or their end. */
const COMPOUND =
  /^(current|session|system|sql|utc|master|stats|io|delete|do|ignore|page|parse|ref|no|read|optimizer|json|first|last|nth|cume|dense|percent|row|straight|high|low|bit|char|character)_(?!id$)|_(hour|minute|second|microsecond|month)$/;

export function isReserved(name: string): boolean {
  const word = name.toLowerCase();
  return RESERVED.has(word) || COMPOUND.test(word);
}

/** A table or a column, as an annotation spells it. */
export function sqlName(name: string): string {
  return isReserved(plain(name)) ? `"${name}"` : name;
}
