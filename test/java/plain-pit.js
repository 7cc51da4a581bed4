// Runs PIT's own Maven plugin on IBk, and sets its matrix beside that of `run`.
import { join } from 'node:path';
import { PROGRAMS } from '../../subjects/java/programs.js';
import { copyOf, edit, maven, ROOT, tempFolder } from './support.js';

/** A copy of the project, with its parent beside it. */
export function copyIbk() {
  const folder = tempFolder();
  copyOf(join(ROOT, 'subjects/java'), join(folder, 'java'));
  return copyOf(PROGRAMS['weka-ibk'].folder, join(folder, 'weka-ibk'));
}

/** PIT mutates target/classes alone, so the classes are taken out of Weka's jar. Its JVMs get the flags of ours. */
const pluginsFor = (classes) => `
  <plugin>
    <artifactId>maven-dependency-plugin</artifactId>
    <version>3.11.0</version>
    <executions><execution>
      <phase>process-classes</phase>
      <goals><goal>unpack-dependencies</goal></goals>
      <configuration>
        <includeArtifactIds>weka-stable</includeArtifactIds>
        <includes>${classes.flatMap((name) => ['.class', '$*.class'].map((end) => name.replaceAll('.', '/') + end))}</includes>
        <outputDirectory>\${project.build.outputDirectory}</outputDirectory>
      </configuration>
    </execution></executions>
  </plugin>
  <plugin>
    <groupId>org.pitest</groupId>
    <artifactId>pitest-maven</artifactId>
    <version>1.30.2</version>
    <dependencies><dependency>
      <groupId>org.pitest</groupId><artifactId>pitest-junit5-plugin</artifactId><version>1.2.3</version>
    </dependency></dependencies>
    <configuration>
      <fullMutationMatrix>true</fullMutationMatrix>
      <outputFormats>XML</outputFormats>
      <targetClasses>weka.*</targetClasses>
      <targetTests>*RelationsTest</targetTests>
      <threads>2</threads>
      <jvmArgs><arg>-Xmx512m</arg><arg>-XX:TieredStopAtLevel=1</arg><arg>-XX:+UseSerialGC</arg></jvmArgs>
    </configuration>
  </plugin>`;

/** A copy of the project that is set up for PIT, and built. */
export async function ibkForPit(classes) {
  const project = copyIbk();
  const pom = join(project, 'pom.xml');
  edit(pom, '</plugins>', () => `${pluginsFor(classes)}</plugins>`);
  await maven(project, ['process-test-classes']);
  return project;
}

/** Leaves its report in target/pit-reports. */
export const runPit = (project, ...flags) =>
  maven(project, ['process-test-classes', 'pitest:mutationCoverage', ...flags]);

/**
 * Both are results of `matrixOf`. PIT has no row for a mutant that timed out or ran out of memory, so those are counted
 * apart. `differing` names the other cells that one side kills and the other does not.
 */
export function compareKills(pit, own) {
  const ownByKey = new Map(own.map((row) => [row.mutant, row]));
  const counts = { killed: 0, violated: 0, crashed: 0, withoutRow: [], differing: [] };
  for (const { mutant, outcome, cells, method, line } of pit) {
    const ours = ownByKey.get(mutant).cells;
    if (outcome === 'timeout' || outcome === 'crashed') {
      counts.withoutRow.push(`${method}:${line} ${outcome}, here ${[...new Set(Object.values(ours))]}`);
      continue;
    }
    for (const relation of new Set([...Object.keys(cells), ...Object.keys(ours)])) {
      const [isKilled, isOurs] = [cells[relation] === 'failed', ['violated', 'crashed'].includes(ours[relation])];
      if (isKilled) counts.killed++;
      if (isOurs) counts[ours[relation]]++;
      if (isKilled !== isOurs)
        counts.differing.push(`${method}:${line} ${relation}: ${cells[relation]}, here ${ours[relation]}`);
    }
  }
  return counts;
}
