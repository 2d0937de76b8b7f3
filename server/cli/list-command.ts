import type { Command } from 'commander';

/** Adds `list` as what `parent` does when given no command. A mistyped command must not pass for its argument. */
export function addListCommand(parent: Command): Command {
  const list = parent.command('list', { isDefault: true });
  parent.hook('preSubcommand', (_, chosen) => {
    const [word = 'list'] = parent.args;
    if (chosen !== list || word === 'list' || word.startsWith('-')) return;
    const names = parent.commands.map((command) => command.name());
    parent.error(`error: unknown command '${word}'. The commands are ${names.join(', ')}.`);
  });
  return list;
}
