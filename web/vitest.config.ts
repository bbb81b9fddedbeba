import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import type { TestSpecification } from "vitest/node";

/** The conformance cases take longest. If they started last, they would run alone at the end. */
class ConformanceFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files);
    const isConformance = (file: TestSpecification) => file.moduleId.endsWith("conformance.test.ts");
    return [...sorted.filter(isConformance), ...sorted.filter((file) => !isConformance(file))];
  }
}

export default defineConfig({
  test: {
    // The bounds only keep a broken test from hanging.
    testTimeout: 600_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
    // Each file has a server and a browser of its own. One file alone leaves the second core mostly idle.
    maxWorkers: 2,
    sequence: { sequencer: ConformanceFirst },
  },
});
