-- What tells a fault of the subject from a slip in a relation. Checks of earlier versions have null throughout.

ALTER TABLE check_run ADD COLUMN subject_signature TEXT; -- of the code under test
ALTER TABLE check_run ADD COLUMN harness_signature TEXT; -- of what the relations share, and of a seed that was given

ALTER TABLE check_result ADD COLUMN signature TEXT; -- of the relation's own code, without its name
ALTER TABLE check_result ADD COLUMN symptom TEXT; -- of a failure's input and outputs
