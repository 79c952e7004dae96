import { defineVariables, urlVariable } from "edgewise";

export const feedVariables = defineVariables({
  GITHUB_WEB_BASE: urlVariable("The base URL of GitHub, for watching releases", "https://github.com"),
  STEAM_API_BASE: urlVariable("The base URL of Steam's Web API", "https://api.steampowered.com"),
  APPLE_RELEASES_URL: urlVariable(
    "The URL of Apple's release feed",
    "https://developer.apple.com/news/releases/rss/releases.rss",
  ),
  NVIDIA_DRIVERS_URL: urlVariable(
    "The URL of NVIDIA's driver lookup service",
    "https://gfwsl.geforce.com/services_toolkit/services/com/nvidia/services/AjaxDriverService.php",
  ),
  AMD_DRIVERS_URL: urlVariable(
    "The URL of AMD's list of driver versions",
    "https://raw.githubusercontent.com/GPUOpen-Drivers/amd-vulkan-versions/master/amdversions.xml",
  ),
  INTEL_DRIVERS_URL: urlVariable(
    "The URL of Intel's download page for Arc drivers",
    "https://www.intel.com/content/www/us/en/download/785597/intel-arc-graphics-windows.html",
  ),
});
