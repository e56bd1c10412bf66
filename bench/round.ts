// Opens a project to teach it, and prints the seconds that a round of answers then takes, with the new result.
import { withProject } from "../src/workflow/project/open.ts";
import { result } from "../src/workflow/result/result.ts";
import { ReviewSession } from "../src/workflow/review/session.ts";

await withProject(process.argv[2], "write", {}, async (project) => {
  const session = await ReviewSession.open(project);
  await session.showQuestions();
  const started = performance.now();
  for (let answers = 0; answers < 20; answers++)
    await session.decide(session.view().pairs[0].p > 0.3 ? "match" : "non-match");
  await project.apply(result, { oneToOne: false });
  console.log((performance.now() - started) / 1000);
});
