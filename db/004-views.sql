-- The stable views for `morphrank sql`; docs/queries.md describes each column. Columns may be added, never renamed.
-- No view groups rows: SQLite can then pass a condition on `campaign` down to the primary keys.

CREATE VIEW campaigns AS
SELECT c.id, c.subject, c.engine, c.sources, c.revision, c.origin, c.created_at, c.scope, c.complete, c.incomplete_reason,
  (SELECT count(*) FROM mutant WHERE campaign_id = c.id) AS mutants,
  (SELECT count(*) FROM relation WHERE campaign_id = c.id) AS relations,
  (SELECT coalesce(sum(length(outcomes) - length(replace(replace(outcomes, 'v', ''), 'f', ''))), 0)
   FROM mutant WHERE campaign_id = c.id) AS kills
FROM campaign c;

CREATE VIEW relations AS
SELECT r.campaign_id AS campaign, r.name AS relation, r.time_ms, r.tests,
  (SELECT count(*) FROM mutant
   WHERE campaign_id = r.campaign_id AND substr(outcomes, r.position + 1, 1) IN ('v', 'f')) AS kills
FROM relation r;

-- `outcome` follows fateOf in src/model/fate.ts.
CREATE VIEW mutants AS
SELECT campaign_id AS campaign, key AS mutant,
  CASE
    WHEN outcomes GLOB '*[vf]*' OR status = 'killed' THEN 'killed'
    WHEN status IN ('nonviable', 'equivalent') THEN status
    WHEN outcomes GLOB '*c*' OR status = 'crashed' THEN 'crashed'
    WHEN outcomes GLOB '*t*' OR status = 'timeout' THEN 'timeout'
    WHEN status = 'uncovered' THEN 'unreached'
    WHEN status = 'survived' THEN 'survived'
    WHEN outcomes = '' OR instr(outcomes, '?') OR status = 'not-run' THEN 'unknown'
    WHEN outcomes GLOB '*h*' OR outcomes NOT GLOB '*u*' THEN 'survived'
    ELSE 'unreached'
  END AS outcome,
  length(outcomes) - length(replace(replace(outcomes, 'v', ''), 'f', '')) AS killers,
  changed, label, file, class_name, method, line, start_column, end_line, end_column,
  operator, original, replacement, description
FROM mutant;

CREATE VIEW cells AS
SELECT m.campaign_id AS campaign, m.key AS mutant, r.name AS relation,
  CASE substr(m.outcomes, r.position + 1, 1)
    WHEN 'v' THEN 'violated' WHEN 'f' THEN 'failed' WHEN 'c' THEN 'crashed' WHEN 't' THEN 'timeout'
    WHEN 'h' THEN 'held' WHEN 's' THEN 'skipped' WHEN 'u' THEN 'unreached' ELSE 'unknown'
  END AS outcome
FROM mutant m JOIN relation r ON r.campaign_id = m.campaign_id;

CREATE VIEW kills AS
SELECT campaign, mutant, relation, outcome FROM cells WHERE outcome IN ('violated', 'failed');

CREATE VIEW covered_items AS
SELECT c.campaign_id AS campaign, r.name AS relation, c.kind, item.value AS item
FROM coverage c
JOIN relation r ON r.campaign_id = c.campaign_id AND r.position = c.relation_position
JOIN json_each(c.items) item;

CREATE VIEW checks AS
SELECT c.id AS run, c.subject, c.revision, c.created_at, r.relation, r.sources, r.outcome, r.time_ms
FROM check_run c JOIN check_result r ON r.check_id = c.id;
