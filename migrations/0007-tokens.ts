import { type Kysely, sql } from 'kysely';

/** A token names its dataset and participant, since a phone gets its token before either exists. */
export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table tokens (
      id integer generated always as identity primary key,
      hash bytea not null unique,
      role text not null check (role in ('manage', 'read', 'send')),
      dataset text collate "C" check ((dataset is null) = (role = 'manage')),
      participant text collate "C" check ((participant is null) = (role <> 'send')),
      created_at timestamptz not null default now()
    );
  `.execute(db);
}
