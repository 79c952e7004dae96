// Fill in each "", and run `edgewise translate` again whenever the English changes.
import type { Translation } from "edgewise/text";

export default {
  commands: {
    thank: "remercier",
  },
  options: {
    reason: "raison",
    user: "membre",
  },
  texts: {
    // karma
    Karma: "Karma",
    "Let members thank each other": "Permet aux membres de se remercier",
    "Thank a member": "Remercier un membre",
    "Who to thank": "Qui remercier",
    "What they did": "Ce que cette personne a fait",
    Points: "Points",
    "Choose how much a thank-you is worth": "Choisis la valeur d’un merci",
    "Member thanked": "Membre remercié",
    "Reason contains": "La raison contient",
    "Has karma": "A du karma",
    Minimum: "Minimum",
    "Give karma": "Donner du karma",
    Amount: "Quantité",
    // messages
    "The member has enough karma.": "Le membre a assez de karma.",
    "The member doesn't have enough karma.": "Le membre n’a pas assez de karma.",
    "Give {amount} karma.": "Donner {amount} de karma.",
    "They have {count} points.": {
      one: "Cette personne a {count} point.",
      many: "Cette personne a {count} de points.",
      other: "Cette personne a {count} points.",
    },
  },
} satisfies Translation;
