CREATE TABLE "outbox_progress" (
	"guild_id" text NOT NULL,
	"stream" text NOT NULL,
	"position" bigint DEFAULT 0 NOT NULL,
	"rejections" integer DEFAULT 0 NOT NULL,
	"last_rejection" text,
	CONSTRAINT "outbox_progress_guild_id_stream_pk" PRIMARY KEY("guild_id","stream")
);
--> statement-breakpoint
CREATE TABLE "persisted_values" (
	"guild_id" text NOT NULL,
	"name" text NOT NULL,
	"key" text NOT NULL,
	"value" text NOT NULL,
	CONSTRAINT "persisted_values_guild_id_name_key_pk" PRIMARY KEY("guild_id","name","key")
);
