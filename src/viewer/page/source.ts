import type { Thresholds } from "../../engine/model/thresholds.ts";
import type { ReportData } from "../../workflow/overview/overview.ts";
import type { Answers } from "../questions.ts";

/** Where the page gets its figures: from the viewer's server, or from the report's own data. */
export interface Source {
  live: boolean;
  ask<Name extends keyof Answers>(name: Name, query?: object): Promise<Answers[Name]>;
}

export function serverSource(): Source {
  const token = new URLSearchParams(location.search).get("token");
  return {
    live: true,
    async ask(name, query) {
      const given = Object.entries({ ...query, ask: name, token }).filter(([, value]) => value !== undefined);
      const search = new URLSearchParams(given.map(([key, value]) => [key, String(value)]));
      const response = await fetch(`data?${search}`).catch(() => {
        throw new Error("The viewer does not answer. It was stopped, or the SSH tunnel has closed.");
      });
      if (!response.ok) throw new Error(await response.text());
      return response.json();
    },
  };
}

export function reportSource({ previews, ...overview }: ReportData): Source {
  return {
    live: false,
    async ask(name, query = {}) {
      const { unmatch, match } = query as Thresholds;
      const preview = previews.find((one) => one.unmatch === unmatch && one.match === match);
      return ({ ...overview, preview } as Answers)[name];
    },
  };
}
