ALTER TABLE "moderation_cases" ALTER COLUMN "user_id" DROP NOT NULL;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "id" text DEFAULT gen_random_uuid()::text NOT NULL;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "channel_id" text;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "amount" integer;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "source" text DEFAULT 'moderator' NOT NULL;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "source_key" text;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "replaced" jsonb;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "log_channel_id" text;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "log_message_id" text;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "notes" jsonb DEFAULT '[]'::jsonb NOT NULL;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "edited_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "edited_by" text;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "voided_at" timestamp with time zone;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "voided_by" text;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "void_reason" text;--> statement-breakpoint
ALTER TABLE "moderation_cases" ADD COLUMN "is_reversed" boolean DEFAULT false NOT NULL;--> statement-breakpoint
CREATE UNIQUE INDEX "moderation_cases_by_id" ON "moderation_cases" USING btree ("guild_id","id");--> statement-breakpoint
UPDATE "moderation_cases" SET "source" = 'integration' WHERE "via" IS NOT NULL;
