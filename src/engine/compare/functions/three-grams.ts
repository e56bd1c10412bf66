import { gramsOf } from "../grams.ts";
import { diceOn } from "./dice.ts";

export const threeGrams = diceOn("3Grams", gramsOf);
