import type { Association } from "../../engine/columns/association.ts";
import type { GivenPair } from "../../engine/pairing/given.ts";
import { previewPairing } from "../../workflow/prepare/pairing-preview.ts";
import { contradiction, pairingOf, proposedVariables } from "../../workflow/prepare/proposal.ts";
import { Project } from "../../workflow/project/project.ts";

export const pairingCalls = {
  proposePairing: (project: Project): Promise<Association[]> => proposedVariables(project),
  async variablesFor(project: Project, given: GivenPair): Promise<{ made: Association[]; doubt?: string }> {
    const pairing = await pairingOf(project);
    return {
      made: pairing.variablesFor(given),
      doubt: pairing.contradicts(given) ? contradiction(given) : undefined,
    };
  },
  previewPairing,
};
