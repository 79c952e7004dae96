import { UpstreamError } from "edgewise/http";
import type { ProviderError } from "./provider-error.ts";

const service = "The AI provider";

interface Details extends ProviderError {
  readonly status?: number;
  readonly isFiltered?: boolean;
}

/** A provider gave no usable reply. The error omits the provider's message, which may quote a key or a member. */
export class ModelError extends UpstreamError {
  /** Its content filter stopped the reply. */
  readonly isFiltered: boolean;
  readonly details: ProviderError;

  constructor(problem: UpstreamError["problem"], { status, isFiltered = false, ...details }: Details = {}) {
    super(service, problem, status);
    this.isFiltered = isFiltered;
    this.details = details;
  }
}
