// Written by `edgewise translate`. Don't edit this file.
import fr from "./fr.ts";

export const translations = { fr };
