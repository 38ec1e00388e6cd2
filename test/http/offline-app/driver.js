import { Database } from "arangojs";

window.driver = new Database({ url: `${location.origin}/arango`, databaseName: "notes" });
