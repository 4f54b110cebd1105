import { Builder, ByteBuffer } from 'flatbuffers';
import { QuoinError } from '../errors.js';
import { Entry as EntryTable } from './generated/entry.js';
import { Setting } from './generated/setting.js';
import { SettingType } from './generated/setting-type.js';

/** The version of everything Quoin stores: files, buffers, pages and log records. Every earlier one still opens. */
export const FORMAT_VERSION = 2;

/** Refuses a store or a buffer that a later release has written. */
export function checkVersion(holder: 'store' | 'buffer', version: number): void {
  if (version >= 1 && version <= FORMAT_VERSION) return;
  const message = `The ${holder} has format version ${version}, but this release reads up to ${FORMAT_VERSION}.`;
  throw new QuoinError('QUOIN_VERSION', message);
}

export type SettingValue = string | number | boolean | readonly number[];

/** The options that a collection is created with and keeps for good. */
export type Settings = { readonly [name: string]: SettingValue };

/** A collection's line in the catalogue. */
export interface Entry {
  readonly serial: number;
  readonly name: string;
  readonly type: string;
  readonly settings: Settings;
  readonly metaPage: number;
  readonly parent: number;
}

function buildSetting(builder: Builder, name: string, value: SettingValue): number {
  const label = builder.createString(name);
  if (typeof value === 'string') {
    return Setting.createSetting(builder, label, SettingType.Text, builder.createString(value), 0);
  }
  const numbers = Setting.createNumbersVector(builder, typeof value === 'object' ? [...value] : [Number(value)]);
  const scalar = typeof value === 'number' ? SettingType.Number : SettingType.Flag;
  return Setting.createSetting(builder, label, typeof value === 'object' ? SettingType.Numbers : scalar, 0, numbers);
}

function readSetting(setting: Setting): SettingValue {
  if (setting.type() === SettingType.Text) return setting.text() ?? '';
  const numbers = Array.from({ length: setting.numbersLength() }, (_, i) => setting.numbers(i) as number);
  if (setting.type() === SettingType.Numbers) return numbers;
  return setting.type() === SettingType.Flag ? numbers[0] === 1 : numbers[0];
}

export function buildEntry(builder: Builder, entry: Entry): number {
  const settings = Object.entries(entry.settings).map(([name, value]) => buildSetting(builder, name, value));
  return EntryTable.createEntry(
    builder,
    entry.serial,
    builder.createString(entry.name),
    builder.createString(entry.type),
    EntryTable.createSettingsVector(builder, settings),
    entry.metaPage,
    entry.parent,
  );
}

/** Keeps a leading U+FEFF, which is part of a name like any other character. */
const names = /* @__PURE__ */ new TextDecoder('utf-8', { ignoreBOM: true });
const UTF8_BYTES = 1;

export function readEntry(table: EntryTable): Entry {
  const settings: Record<string, SettingValue> = {};
  for (let i = 0; i < table.settingsLength(); i++) {
    const setting = table.settings(i) as Setting;
    settings[setting.name()] = readSetting(setting);
  }
  return {
    serial: table.serial(),
    name: names.decode(table.name(UTF8_BYTES) as Uint8Array),
    type: table.type(),
    settings,
    metaPage: table.metaPage(),
    parent: table.parent(),
  };
}

export function encodeEntry(entry: Entry): Uint8Array {
  const builder = new Builder(256);
  builder.finish(buildEntry(builder, entry));
  return builder.asUint8Array();
}

export const decodeEntry = (bytes: Uint8Array): Entry => readEntry(EntryTable.getRootAsEntry(new ByteBuffer(bytes)));
