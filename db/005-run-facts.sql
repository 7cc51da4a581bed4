-- What a run knows beyond its cells. Campaigns of earlier versions, and imports, have null throughout.

ALTER TABLE campaign ADD COLUMN facts TEXT; -- JSON: RunFacts in src/model/campaign.ts

ALTER TABLE relation ADD COLUMN scatter_ms REAL; -- how far repeated timings lay apart
ALTER TABLE relation ADD COLUMN signature TEXT; -- of its own code, without its name

-- Fingerprints of relations under which a runner's short cuts gave another answer than a new process.
CREATE TABLE doubt (
  fingerprint TEXT PRIMARY KEY,
  reason TEXT NOT NULL
) STRICT, WITHOUT ROWID;
