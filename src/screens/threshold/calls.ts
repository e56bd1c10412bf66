import { thresholdsOf } from "../../workflow/model.ts";
import { thresholdCurve } from "../../workflow/threshold-curve.ts";
import { previewThresholds } from "../../workflow/threshold-preview.ts";

export const thresholdCalls = { thresholdsOf, thresholdCurve, previewThresholds };
