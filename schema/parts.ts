/** Where this host keeps the programs and models that a worker needs. */
export interface WorkerParts {
  ffmpeg: string;
  textDetector: string;
  textRecogniser: string;
}
