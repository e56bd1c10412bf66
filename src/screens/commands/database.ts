import { DATABASES } from "../../io/database/database.ts";
import { type DatabaseParams, PASSWORD_VARIABLE, readDatabase } from "../../workflow/data/read-database.ts";
import type { Command } from "../command.ts";
import { toggle } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { number, text } from "../form/text-fields.ts";
import { confirmNewData } from "./dataset.ts";
import { missingField, missingOf } from "./missing.ts";

function fromDatabase(system: DatabaseParams["system"]): Command {
  const { title: name, port } = DATABASES[system];
  const title = `Read from DB ${name}`;
  return {
    menu: "Dataset",
    title,
    about: `Two tables or views from ${name}, or one to deduplicate`,
    done: (recipe) => recipe.find(readDatabase)?.params.system === system,
    run(ui) {
      const done = ui.recipe.find(readDatabase)?.params;
      const last = done?.system === system ? done : undefined;
      const hint = `The password is asked for next, unless ${PASSWORD_VARIABLE} holds it. It is never stored.`;
      return form(ui, {
        title,
        fields: {
          database: text(system === "oracle" ? "Service name" : "Data base", last?.database),
          host: text("Host", last?.host),
          port: number("Port", last?.port ?? port, { least: 1, most: 65_535, whole: true }),
          user: text("User", last?.user, { hint }),
          a: text("DSA table name", last?.a, {
            hint: "A table or view. One of another schema is written schema.table.",
          }),
          b: text("DSB table name", last?.b, { when: ({ deduplicate }) => !deduplicate }),
          deduplicate: toggle("Deduplication", last && !last.b, {
            hint: "Look for the duplicates within A.",
          }),
          tls: toggle("Encrypt (TLS)", last?.tls, {
            hint: `Encrypts the connection, and verifies the server's certificate.${system === "postgresql" ? " When off, PGSSLMODE decides." : ""}`,
          }),
          missing: missingField("Missing values", last?.missing),
        },
        verb: "read",
        async submit({ deduplicate, b, tls, missing, ...server }) {
          await confirmNewData(ui);
          await ui.apply(readDatabase, {
            system,
            ...server,
            missing: missingOf(missing),
            tls: tls || undefined,
            b: deduplicate ? undefined : b,
          });
        },
      });
    },
  };
}

export const DATABASE_COMMANDS = (["oracle", "mysql", "postgresql"] as const).map(fromDatabase);
