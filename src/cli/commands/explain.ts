import { explainMutant, type ExplainOptions } from '../../queries/explain.js';
import { explanationText } from '../../report/explanation-text.js';
import { projectFolder } from '../../system/project.js';
import { defineCommand, printResult, warn, wholeNumber, withStore, type CommonFlags } from '../command.js';

export const command = defineCommand('explain', 'show a mutant in its code, and an input on which its output differs')
  .argument('<mutant>', 'its key, the start of its key, or its label')
  .option('--subject <name>', 'the subject, when several have this mutant')
  .option('--revision <name>', 'look at this revision instead of the newest that has the mutant')
  .option('--campaign <id>', 'look at this campaign alone', wholeNumber(1))
  .option('--suite <file>', 'the suite to run it on (default: the one that the campaign ran)')
  .option('--mutants <folder>', 'where its supplied mutants now are')
  .option('--no-run', 'show only what is stored')
  .action(async (name: string, flags: CommonFlags & Omit<ExplainOptions, 'folder'>) => {
    const options = { ...flags, folder: projectFolder(), onWarning: warn };
    const explanation = await withStore(flags.db, {}, (db) => explainMutant(db, name, options));
    const { example, ...stored } = explanation;
    const [input, original, mutated] = [example?.input, example?.original, example?.mutated].map(
      (shown) => shown?.value ?? null,
    );
    const source = example && { set: example.set, position: example.position };
    printResult(flags, { ...stored, source, input, original, mutated }, () => explanationText(explanation));
  });
