import { clusterAround, clusterPage } from "../../workflow/entities/browse.ts";
import { joinClusters, splitOff, undoRegrouping } from "../../workflow/entities/regroup.ts";

export const clusterCalls = { clusterAround, clusterPage, joinClusters, splitOff, undoRegrouping };
