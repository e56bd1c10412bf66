import inkTable from "ink-table";
import type { ComponentType, ReactElement } from "react";

type Props = { data: Record<string, string>[] };

// ink-table is CommonJS and `require`s Ink, which is not: scripts/build.mjs gives it the two components that
// it uses.
const Table = ("default" in inkTable ? inkTable.default : inkTable) as unknown as ComponentType<Props>;

/**
 * A few rows of figures in a box. It neither scrolls nor measures wide characters, so it is not for users'
 * data.
 */
export const SmallTable = ({ data }: Props): ReactElement => <Table data={data} />;
