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
      name text not null default '',
      created_at timestamptz not null default now()
    );

    create table logins (
      hash bytea primary key,
      token_id integer not null references tokens on delete cascade,
      expires_at timestamptz not null
    );
    create index on logins (token_id);
  `.execute(db);
}
