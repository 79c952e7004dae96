import { UpstreamError } from "../../../framework/index.ts";
import type { ProviderError } from "./provider-error.ts";

const service = "The AI provider";

interface Details extends ProviderError {
  readonly status?: number;
  readonly isFiltered?: boolean;
}

/** A provider gave no usable reply. It holds none of the provider's words, which may quote a key or a member. */
export class ModelFailure extends UpstreamError {
  /** Its content filter stopped the reply. */
  readonly isFiltered: boolean;
  readonly details: ProviderError;

  constructor(problem: UpstreamError["problem"], { status, isFiltered = false, ...details }: Details = {}) {
    super(service, problem, status);
    this.isFiltered = isFiltered;
    this.details = details;
  }
}
