// A day's work on real data. It imports nothing, so that it can be pasted into a module of any kind.

/** `csv` is the text of public/airports.csv. */
export async function workWithAirports({ open, aql }, csv) {
  const collections = { airports: { indexes: [{ type: "fulltext", fields: ["name"] }] } };
  const rows = async (db, query) => (await db.query(query)).all();
  const db = await open("airports", { collections });
  const airports = db.collection("airports");

  const { created } = await db.importFile(new File([csv], "airports.csv"), {
    collection: "airports",
    key: "iata",
  });
  const word = "lake";
  const found = await rows(db, aql`FOR a IN FULLTEXT(airports, "name", ${word}) SORT a._key RETURN a._key`);
  const byState = await rows(
    db,
    aql`FOR a IN airports FILTER a.state =~ "^(AK|CA|TX)$"
      COLLECT state = a.state WITH COUNT INTO n RETURN { state, n }`,
  );

  const visited = db.live("FOR a IN airports FILTER a.visit RETURN a.visit");
  const delivered = new Promise((resolve, reject) =>
    visited.subscribe((rows) => rows.length > 0 && resolve(rows), reject),
  );
  const visit = { on: new Date(0), notes: ["Grüner Tee 🍵".repeat(20)] };
  await db.withTransaction(airports, (step) => step(() => airports.update("SFO", { visit })));
  const refusal = await airports.save({ _key: "SFO" }).catch((error) => error.errorNum);

  const copy = await open("airports-copy");
  await copy.restore(await db.dump());
  const all = await rows(copy, aql`FOR a IN airports RETURN UNSET(a, "_id", "_rev")`);
  await (await copy.createCollection("again")).saveAll(all);
  const exported = await copy.exportQuery(
    "FOR a IN again FILTER a.iata == 'SFO' RETURN KEEP(a, 'city', 'latitude')",
    { format: "csv" },
  );
  // Long enough for the engine to pause.
  const [digest] = await rows(copy, aql`FOR i IN 1..20000 SORT MD5(i) LIMIT 1 RETURN SLEEP(0.02) || MD5(i)`);

  const report = {
    created,
    found,
    byState,
    visits: await delivered,
    refusal,
    copied: all.length,
    digest,
  };
  await Promise.all([db.close(), copy.close()]);
  return { ...report, exported: (await exported.text()).trim().split(/\r?\n/) };
}
