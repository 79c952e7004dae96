import type { Feature } from "edgewise";
import { cachedNameRecord, postponedRecord, screeningRecord, voiceRecord } from "edgewise/members";
import { confirmErase, eraseButton, myDataCommand } from "./commands.ts";

/** Let members download or delete their data in this server. */
export const myData: Feature = {
  id: "my-data",
  title: "Your data",
  description: "Let members download or delete their data in this server",
  alwaysOn: true,
  commands: [myDataCommand],
  components: [eraseButton, confirmErase],
  memberData: {
    records: {
      cachedName: cachedNameRecord,
      inVoice: voiceRecord,
      inScreening: screeningRecord,
      onHold: postponedRecord,
    },
  },
};
