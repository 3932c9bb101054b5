// Imported first: otherwise zod tries `new Function` as it builds each schema, which the page's policy reports.
import { config } from "zod";

config({ jitless: true });
