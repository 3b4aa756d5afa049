export interface JobFlags {
  url?: string;
  json?: boolean;
}

export interface ListFlags extends JobFlags {
  status?: string;
  kind?: string;
  limit: string;
}

export interface ReplayFlags extends JobFlags {
  from?: string;
  set?: string[];
  watch?: boolean;
}
