import { thresholdsOf } from "../../workflow/model/scores.ts";
import { previewThresholds, thresholdCurve } from "../../workflow/result/threshold-preview.ts";

export const thresholdCalls = { thresholdsOf, thresholdCurve, previewThresholds };
