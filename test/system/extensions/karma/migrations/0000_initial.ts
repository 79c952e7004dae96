export default `
CREATE TABLE "karma_thanks" (
	"id" serial PRIMARY KEY NOT NULL,
	"guild_id" text NOT NULL,
	"user_id" text NOT NULL,
	"reason" text NOT NULL
);
`;
