import { defineVariables, variableType } from "../../framework/index.ts";

export const feedVariables = defineVariables({
  GITHUB_WEB_BASE: {
    description: "Where release watch finds GitHub's repositories",
    schema: variableType.url.default("https://github.com"),
  },
  STEAM_API_BASE: {
    description: "Where Steam's Web API is",
    schema: variableType.url.default("https://api.steampowered.com"),
  },
  APPLE_RELEASES_URL: {
    description: "Apple's feed of releases",
    schema: variableType.url.default("https://developer.apple.com/news/releases/rss/releases.rss"),
  },
  NVIDIA_DRIVERS_URL: {
    description: "NVIDIA's driver lookup",
    schema: variableType.url.default(
      "https://gfwsl.geforce.com/services_toolkit/services/com/nvidia/services/AjaxDriverService.php",
    ),
  },
  AMD_DRIVERS_URL: {
    description: "AMD's table of driver versions",
    schema: variableType.url.default(
      "https://raw.githubusercontent.com/GPUOpen-Drivers/amd-vulkan-versions/master/amdversions.xml",
    ),
  },
  INTEL_DRIVERS_URL: {
    description: "Intel's download page for Arc drivers",
    schema: variableType.url.default(
      "https://www.intel.com/content/www/us/en/download/785597/intel-arc-graphics-windows.html",
    ),
  },
});
