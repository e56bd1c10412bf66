import type { Association } from "../../engine/columns/association.ts";
import type { GivenPair } from "../../engine/pairing/pairing.ts";
import { previewPairing } from "../../workflow/prepare/pairing-preview.ts";
import { pairingOf } from "../../workflow/prepare/proposal.ts";
import { Project } from "../../workflow/project/project.ts";

export const pairingCalls = {
  proposePairing: async (project: Project): Promise<Association[]> => (await pairingOf(project)).propose(),
  variablesFor: async (project: Project, given: GivenPair): Promise<Association[]> =>
    (await pairingOf(project)).variablesFor(given),
  previewPairing,
};
