/** Where this host keeps the programs and models that a worker needs. */
export interface WorkerParts {
  ffmpeg: string;
  textDetector: string;
  textRecogniser: string;
}

/** A file that Sightline needs and does not ship: a program or a model. */
export interface Part {
  name: string;
  version: string;
  /** Its name in the cache and, for a program, on PATH. Windows adds `.exe` to a program's. */
  fileName: string;
  /** The variable that names a copy of the user's own. */
  setting: string;
  /** Present for a program. A copy on PATH will do if the dotted number that the pattern captures is high enough. */
  program?: { versionFlag: string; versionPattern: RegExp; minimumVersion: string };
  /** By Node's `platform-arch`, or `any`. */
  builds: Partial<Record<string, PartBuild>>;
}

/** One exact file, and the places that hold it. */
export interface PartBuild {
  sha256: string;
  bytes: number;
  wheel?: Wheel;
  publisher?: { url: string; archive?: Archive };
}

export interface Archive {
  sha256: string;
  /** The path of the wanted file inside the archive. */
  member: string;
}

/** A Python wheel, used as a plain zip file. Its name gives the project, the version and the platform. */
export interface Wheel extends Archive {
  fileName: string;
  bytes: number;
}

/** `totalBytes` is 0 while a server has not told the size. Each source that is tried counts from 0. */
export interface PartProgress {
  name: string;
  doneBytes: number;
  totalBytes: number;
}

export interface PartStatus {
  name: string;
  /** Undefined when this machine has no copy. */
  path: string | undefined;
  origin: 'setting' | 'cache' | 'path' | undefined;
  version: string | undefined;
  /** The file has the pinned hash; or it is the user's own program, runs, and is recent enough. */
  intact: boolean;
  /** What to do. Undefined when the part is intact. */
  mend: string | undefined;
}
