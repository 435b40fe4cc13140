/** A worker's state from one request to the next. */
import type { Layout } from '../../../scenario/layout.js';
import type { Connection, PROTOCOL, Reply, Request } from '../protocol.js';
import type { Adapter, Journal, Loaded, Mapped } from './adapter.js';
import { Player } from './player.js';
import { optionsOf } from './settings.js';
import { Shapes } from './shapes.js';
import { restartUuids } from './uuids.js';

// Importing the value would load zod. The type keeps the two in step.
const SPOKEN: typeof PROTOCOL = 1;

export class Responder {
  private connection: Connection | undefined;
  private settings: Record<string, string> = {};
  private mapping: { mapped: Mapped; shapes: Shapes } | undefined;
  private player: Player | undefined;
  private sql: string[] = [];
  private notes: string[] = [];

  constructor(private readonly adapter: Adapter) {}

  async respond(request: Exclude<Request, { command: 'stop' }>): Promise<Reply> {
    switch (request.command) {
      case 'start': {
        this.connection = request.connection;
        this.settings = request.settings;
        // An empty mapping shows at once whether the ORM loads and the database can be reached.
        await this.map({ entities: [], relations: [] });
        const { orm, settings } = this.adapter.describe();
        return {
          reply: 'started',
          protocol: SPOKEN,
          orm,
          settings: { ...settings, ...request.settings },
          // What is below an option is often handed on to a driver or a pool, which has names of its own.
          knownSettings: this.adapter
            .knownOptions(request.connection.dialect)
            ?.flatMap((name) => [name, `${name}.*`]),
        };
      }
      case 'map':
        await this.map(request.layout, request.source);
        return { reply: 'mapped' };
      case 'play': {
        if (!this.mapping) throw new Error('"play" came before "map"');
        if (request.first) await this.endCase();
        this.player ??= new Player(this.mapping.mapped.newContext(), this.mapping.shapes);
        this.sql = [];
        this.notes = [];
        const played = await this.player.play(request.steps);
        return {
          reply: 'played',
          ...played,
          ...(this.notes.length > 0 && { notes: this.notes }),
          sql: this.sql,
        };
      }
      default:
        throw new Error(`Unknown command "${(request satisfies never as Request).command}"`);
    }
  }

  async close(): Promise<void> {
    const { mapping } = this;
    this.mapping = undefined;
    await this.endCase();
    this.sql = [];
    await mapping?.mapped.close();
  }

  private async endCase(): Promise<void> {
    const { player } = this;
    this.player = undefined;
    restartUuids();
    await player?.reset();
  }

  private async map(layout: Layout, source: unknown = 'return {};'): Promise<void> {
    if (!this.connection) throw new Error('"map" came before "start"');
    await this.close();
    const loaded: Loaded = new Function(String(source))(this.adapter.exports());
    const shapes = new Shapes(layout, loaded.classes, loaded.valueClasses);
    // Made afresh for each mapping, since an ORM may change the objects that it is given.
    const options = { ...loaded.options, ...optionsOf(this.settings, this.adapter.reserved) };
    const journal: Journal = { sql: (sql) => this.sql.push(sql), note: (note) => this.notes.push(note) };
    const mapped = await this.adapter.open(this.connection, shapes, journal, options);
    this.mapping = { mapped, shapes };
  }
}
