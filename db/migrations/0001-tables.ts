import { type CreateTableBuilder, type Kysely, sql } from 'kysely';

const dated = <Name extends string, Column extends string>(table: CreateTableBuilder<Name, Column>) =>
  table.addColumn('created_at', 'timestamptz', (column) => column.notNull().defaultTo(sql`now()`));

export async function up(db: Kysely<unknown>): Promise<void> {
  const table = (name: string) => dated(db.schema.createTable(name));
  await table('media_asset')
    .addColumn('id', 'uuid', (column) => column.primaryKey().defaultTo(sql`gen_random_uuid()`))
    .addColumn('key', 'text', (column) => column.notNull().unique())
    .addColumn('content_hash', 'text', (column) => column.notNull())
    .addColumn('size_bytes', 'double precision', (column) => column.notNull())
    .addColumn('stamp', 'text', (column) => column.notNull())
    .addColumn('probe', 'jsonb', (column) => column.notNull())
    .execute();
  await table('profile')
    .addColumn('name', 'text', (column) => column.primaryKey())
    .addColumn('description', 'text', (column) => column.notNull())
    .addColumn('built_in', 'boolean', (column) => column.notNull())
    .addColumn('pipeline', 'jsonb', (column) => column.notNull())
    .addColumn('configs', 'jsonb', (column) => column.notNull())
    .execute();
  await table('timeline')
    .addColumn('id', 'text', (column) => column.primaryKey())
    .addColumn('name', 'text', (column) => column.notNull())
    .addColumn('pieces', 'jsonb', (column) => column.notNull())
    .execute();
  await table('job')
    .addColumn('id', 'uuid', (column) => column.primaryKey())
    .addColumn('parent_id', 'uuid', (column) => column.references('job.id').onDelete('set null'))
    .addColumn('kind', 'text', (column) => column.notNull())
    .addColumn('timeline_id', 'text', (column) => column.references('timeline.id'))
    .addColumn('request', 'jsonb')
    .addColumn('result', 'jsonb')
    .addColumn('branch_id', 'uuid')
    .addColumn('source_name', 'text', (column) => column.notNull())
    .addColumn('origin', 'text', (column) => column.notNull())
    .addColumn('profile', 'jsonb')
    .addColumn('config_overrides', 'jsonb', (column) => column.notNull())
    .addColumn('brands', 'jsonb', (column) => column.notNull())
    .addColumn('status', 'text', (column) => column.notNull().defaultTo('pending'))
    .addColumn('state', 'jsonb')
    .addColumn('finished_at', 'timestamptz')
    .execute();
  await table('checkpoint')
    .addColumn('id', 'uuid', (column) => column.primaryKey().defaultTo(sql`gen_random_uuid()`))
    .addColumn('parent_id', 'uuid', (column) => column.references('checkpoint.id').onDelete('set null'))
    .addColumn('job_id', 'uuid', (column) => column.notNull().references('job.id').onDelete('cascade'))
    .addColumn('timeline_id', 'text', (column) => column.notNull().references('timeline.id'))
    .addColumn('stage_name', 'text', (column) => column.notNull())
    .addColumn('config_overrides', 'jsonb', (column) => column.notNull())
    .addColumn('stats', 'jsonb', (column) => column.notNull())
    .addColumn('name', 'text')
    .addUniqueConstraint('checkpoint_job_stage', ['job_id', 'stage_name'])
    .execute();
  await table('stage_output')
    .addColumn('job_id', 'uuid', (column) => column.notNull().references('job.id').onDelete('cascade'))
    .addColumn('stage_name', 'text', (column) => column.notNull())
    .addColumn('status', 'text', (column) => column.notNull())
    .addColumn('reason', 'text')
    .addColumn('stale', 'boolean', (column) => column.notNull().defaultTo(false))
    .addColumn('key', 'text')
    .addColumn('output', 'jsonb')
    .addColumn('stats', 'jsonb', (column) => column.notNull())
    .addPrimaryKeyConstraint('stage_output_job_stage', ['job_id', 'stage_name'])
    .execute();
  await table('brand')
    .addColumn('id', 'uuid', (column) => column.primaryKey().defaultTo(sql`gen_random_uuid()`))
    .addColumn('name', 'text', (column) => column.notNull())
    .addColumn('folded_name', 'text', (column) => column.notNull().unique())
    .addColumn('aliases', 'jsonb', (column) => column.notNull())
    .addColumn('logos', 'jsonb', (column) => column.notNull())
    .addColumn('source', 'text', (column) => column.notNull())
    .addColumn('airings', 'jsonb', (column) => column.notNull())
    .execute();
  await db.schema
    .createTable('job_event')
    .addColumn('job_id', 'uuid', (column) => column.notNull().references('job.id').onDelete('cascade'))
    .addColumn('id', 'integer', (column) => column.notNull())
    // Not JSONB, which would reorder keys: a stored stream reads just as it did live.
    .addColumn('event', 'json', (column) => column.notNull())
    .addPrimaryKeyConstraint('job_event_job_id', ['job_id', 'id'])
    .execute();
  await table('setting')
    .addColumn('name', 'text', (column) => column.primaryKey())
    .addColumn('value', 'jsonb', (column) => column.notNull())
    .execute();
  await db.schema.createIndex('job_timeline').on('job').column('timeline_id').execute();
  await db.schema.createIndex('job_status').on('job').column('status').execute();
  await db.schema.createIndex('checkpoint_timeline').on('checkpoint').column('timeline_id').execute();
}
