/**
 * Usage: npm run build:vsix [-- FILE]. Packs the VS Code extension, with the command from dist/, as
 * out/platen-vscode.vsix. That is a zip file with a manifest. Microsoft's vsce would write the
 * same, but needs a newer Node.js than Platen, and its size would burden every install from git.
 */
import { createWriteStream, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { build } from "esbuild";
import { ZipFile } from "yazl";
import { PROJECT_ROOT } from "../project.js";

const SOURCE = "integrations/vscode";
const XML = '<?xml version="1.0" encoding="utf-8"?>';
const MEDIA_TYPES: Record<string, string | undefined> = {
  ".json": "application/json",
  ".md": "text/markdown",
  ".vsixmanifest": "text/xml",
};

const read = (path: string) => readFileSync(join(PROJECT_ROOT, path));
const readJson = (path: string) => JSON.parse(read(path).toString());
const filesIn = (folder: string) =>
  readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: "utf8" })
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .filter((path) => statSync(join(PROJECT_ROOT, path)).isFile());

const manifest = {
  ...readJson(`${SOURCE}/package.json`),
  version: readJson("package.json").version,
};

/** The package as npm would install it, without what only a compiler or a reader needs. */
function serverFiles(): string[] {
  const packages: Record<string, { dev?: boolean; optional?: boolean; devOptional?: boolean }> =
    readJson("package-lock.json").packages;
  const dependencies = Object.entries(packages)
    .filter(
      ([folder, { dev, optional, devOptional }]) => folder && !dev && !optional && !devOptional,
    )
    .flatMap(([folder]) => filesIn(folder))
    .filter((path) => !/\.([cm]?ts|map)$|\/(readme|changelog)\.md$/i.test(path));
  const bundles = filesIn("dist").filter((path) => path.endsWith(".cjs"));
  return ["package.json", "schema.json", ...filesIn("bin"), ...bundles, ...dependencies];
}

/** The bundle, and the licences of the packages in it. */
async function buildClient(): Promise<{ code: string; licences: string }> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: PROJECT_ROOT,
    entryPoints: [`${SOURCE}/extension.ts`],
    bundle: true,
    external: ["vscode"],
    platform: "node",
    format: "cjs",
    target: "node20",
    metafile: true,
    write: false,
  });
  const folders = new Set(
    Object.keys(metafile.inputs).flatMap(
      (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
    ),
  );
  const licences = [...folders].flatMap((folder) =>
    readdirSync(join(PROJECT_ROOT, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `# ${folder.split("node_modules/").pop()}\n\n${read(`${folder}/${name}`)}`),
  );
  return { code: outputFiles[0].text, licences: licences.join("\n") };
}

function vsixManifest(): string {
  const asset = (type: string, path: string) =>
    `<Asset Type="Microsoft.VisualStudio.${type}" Path="extension/${path}" Addressable="true"/>`;
  return `${XML}
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
    <Categories>${manifest.categories.join(",")}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    ${asset("Code.Manifest", "package.json")}
    ${asset("Services.Content.Details", "README.md")}
    ${asset("Services.Content.License", "LICENSE.txt")}
  </Assets>
</PackageManifest>
`;
}

function contentTypes(names: string[]): string {
  const entries = [...new Set(names.map((name) => extname(name)))]
    .filter(Boolean)
    .map(
      (ending) =>
        `<Default Extension="${ending}" ContentType="${MEDIA_TYPES[ending] ?? "text/plain"}"/>`,
    );
  return `${XML}\n<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${entries.join("")}</Types>\n`;
}

const client = await buildClient();
const members = new Map<string, string | Buffer>([
  ["extension.vsixmanifest", vsixManifest()],
  ["extension/package.json", JSON.stringify(manifest, null, 2)],
  ["extension/extension.cjs", client.code],
  ["extension/README.md", read(`${SOURCE}/README.md`)],
  ["extension/LICENSE.txt", `${read("LICENSE")}\n${client.licences}`],
  ...serverFiles().map((path) => [`extension/server/${path}`, read(path)] as const),
]);
members.set("[Content_Types].xml", contentTypes([...members.keys()]));

const target = process.argv[2] ?? join(PROJECT_ROOT, "out/platen-vscode.vsix");
const zip = new ZipFile();
for (const [name, content] of members) zip.addBuffer(Buffer.from(content), name);
zip.end();
mkdirSync(dirname(target), { recursive: true });
await pipeline(zip.outputStream, createWriteStream(target));
