CREATE TABLE "role_menus" (
	"guild_id" text NOT NULL,
	"id" text NOT NULL,
	"channel_id" text NOT NULL,
	"message_id" text NOT NULL,
	"title" text NOT NULL,
	"text" text,
	"roles" text[] NOT NULL,
	"look" text NOT NULL,
	"mode" text NOT NULL,
	"updated_by" text,
	"updated_at" timestamp with time zone DEFAULT now() NOT NULL,
	CONSTRAINT "role_menus_guild_id_id_pk" PRIMARY KEY("guild_id","id")
);

--> statement-breakpoint
-- Menus used to be a JSON array in the settings. They are listed by "updated_at", so the offset keeps their order.
INSERT INTO "role_menus"
SELECT
	"guild_id", menu->>'id', menu->>'channelId', menu->>'messageId', menu->>'title', menu->>'text',
	ARRAY(SELECT jsonb_array_elements_text(menu->'roles')), menu->>'look', menu->>'mode',
	"updated_by", "updated_at" + place * interval '1 microsecond'
FROM "guild_settings", jsonb_path_query("value", 'lax $.menus[*]') WITH ORDINALITY AS menus(menu, place)
WHERE "section" = 'role-menus'
	-- A row that was edited by hand must not make the migration fail.
	AND jsonb_strip_nulls(menu) ?& ARRAY['id', 'channelId', 'messageId', 'title', 'look', 'mode']
	AND jsonb_typeof(menu->'roles') = 'array'
ON CONFLICT DO NOTHING;
--> statement-breakpoint
DELETE FROM "guild_settings" WHERE "section" = 'role-menus';
