import { defineVariables, urlVariable } from "edgewise";

export const puzzleVariables = defineVariables({
  NYT_API_BASE: urlVariable("The base URL of The New York Times' puzzle API", "https://www.nytimes.com/svc"),
});
