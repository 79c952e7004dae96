import { cachedNameRecord, type Feature, screeningRecord, voiceRecord } from "../../framework/index.ts";
import { confirmErase, eraseButton, myDataCommand } from "./commands.ts";

export const myData: Feature = {
  id: "my-data",
  title: "Your data",
  description: "Download or erase what the bot holds on you in this server",
  alwaysOn: true,
  commands: [myDataCommand],
  components: [eraseButton, confirmErase],
  memberData: { records: { cachedName: cachedNameRecord, inVoice: voiceRecord, inScreening: screeningRecord } },
};
