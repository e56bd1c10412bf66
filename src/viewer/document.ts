import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { ReportData } from "../workflow/overview/overview.ts";
import { installed } from "../workflow/project/installed.ts";

interface PageDocument {
  html: string;
  /** The content security policy: this script and this style sheet, and nothing from anywhere else. */
  policy: string;
}

const sourceOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** The page as one file. With `report` it holds its data; without, it asks the server that sent it. */
export function pageDocument(report?: ReportData): PageDocument {
  const [script, style] = ["page.js", "page.css"].map((file) =>
    readFileSync(installed("dist", file), "utf8"),
  );
  const policy = [
    "default-src 'none'",
    `script-src ${sourceOf(script)}`,
    `style-src ${sourceOf(style)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    ...(report ? [] : ["connect-src 'self'"]),
  ].join("; ");
  const data = report && JSON.stringify(report).replaceAll("<", "\\u003c");
  const html = [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    // Without an icon of its own, a browser asks the server for one.
    '<title>relais</title><link rel="icon" href="data:,">',
    `<style>${style}</style></head><body>`,
    "<noscript>This page draws its charts with JavaScript. Allow it to run: it connects to no other site.</noscript>",
    ...(data ? [`<script id="report" type="application/json">${data}</script>`] : []),
    `<script>${script}</script></body></html>\n`,
  ].join("\n");
  return { html, policy };
}
