// A preferences dialog in MUI. It names no setting: every title, limit and choice comes from the schema.
import {
  Alert,
  Autocomplete,
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  FormControl,
  FormControlLabel,
  FormHelperText,
  FormLabel,
  InputAdornment,
  MenuItem,
  Slider,
  Stack,
  Switch,
  TextField,
  Typography,
} from '@mui/material';
import { useConditions, useDescription, useDraft, useSetting } from 'electron-settings-service/react';
import type { DescribedSetting, PageSettings, SettingsError } from 'electron-settings-service/renderer';
import { type FormEvent, useId, useState } from 'react';
import type { definition } from './definition.ts';

type Settings = PageSettings<typeof definition>;

export function Preferences({ settings, onClose }: { settings: Settings; onClose(): void }) {
  const { draft, dirty } = useDraft(settings);
  const root = useDescription(draft);
  const [failure, setFailure] = useState<SettingsError>();

  function save(event: FormEvent) {
    event.preventDefault();
    draft.commit().then(onClose, setFailure);
  }

  return (
    <Dialog open fullWidth onClose={onClose}>
      <DialogTitle>Preferences</DialogTitle>
      <DialogContent dividers>
        <Stack component="form" id="preferences" noValidate onSubmit={save} spacing={3}>
          {root?.children.map((child) => (
            <Entry key={String(child.path)} settings={draft} setting={child} />
          ))}
        </Stack>
      </DialogContent>
      {failure && <Alert severity="error">Not saved. {failure.userMessage}</Alert>}
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button type="submit" form="preferences" variant="contained" disabled={!dirty}>
          Save
        </Button>
      </DialogActions>
    </Dialog>
  );
}

interface Props<Setting = DescribedSetting> {
  settings: Settings;
  setting: Setting;
}

function Entry({ settings, setting }: Props) {
  if (setting.kind !== 'group') return <Row settings={settings} setting={setting} />;
  return (
    <Stack component="section" spacing={2}>
      <Typography component="h3" variant="overline" color="primary">
        {setting.title}
      </Typography>
      {setting.children.map((child) => (
        <Entry key={String(child.path)} settings={settings} setting={child} />
      ))}
    </Stack>
  );
}

function Row({ settings, setting }: Props) {
  const [, , { changed, reset }] = useSetting(settings, setting.path);
  const { shown } = useConditions(settings, setting);
  if (!shown) return null;
  return (
    <Stack direction="row" spacing={1} sx={{ alignItems: 'flex-start' }}>
      <Box sx={{ flex: 1 }}>
        <Control settings={settings} setting={setting} />
      </Box>
      <Button aria-label={`Reset ${setting.title}`} onClick={reset} sx={{ visibility: changed ? 'visible' : 'hidden' }}>
        Reset
      </Button>
    </Stack>
  );
}

function Control({ settings, setting }: Props) {
  if (setting.kind === 'boolean') return <Toggle settings={settings} setting={setting} />;
  if (setting.kind === 'text') return <Text settings={settings} setting={setting} />;
  if (setting.kind === 'choice') return <Choice settings={settings} setting={setting} />;
  if (setting.kind === 'list') return <Choices settings={settings} setting={setting} />;
  if (setting.kind !== 'number') return null;
  const Numeric = setting.control === 'slider' ? Range : NumberField;
  return <Numeric settings={settings} setting={setting} />;
}

/** The props that all of MUI's fields share. */
function fieldProps(setting: DescribedSetting, { error, locked }: { error?: SettingsError; locked: boolean }) {
  return {
    label: setting.title,
    error: Boolean(error),
    disabled: locked || setting.readOnly,
    helperText: error?.userMessage ?? (locked ? 'Set by your organisation' : setting.description),
    fullWidth: true,
    size: 'small',
  } as const;
}

function Toggle({ settings, setting }: Props<DescribedSetting<'boolean'>>) {
  const [isOn, setOn, status] = useSetting(settings, setting.path);
  const { label, helperText, ...state } = fieldProps(setting, status);
  return (
    <FormControl {...state}>
      <FormControlLabel label={label} control={<Switch checked={Boolean(isOn)} onChange={(_, on) => setOn(on)} />} />
      {helperText && <FormHelperText disabled={false}>{helperText}</FormHelperText>}
    </FormControl>
  );
}

function Text({ settings, setting }: Props<DescribedSetting<'text'>>) {
  const [text, setText, status] = useSetting(settings, setting.path, { commit: 'blur' });
  return (
    <TextField
      {...fieldProps(setting, status)}
      placeholder={setting.placeholder}
      value={text ?? ''}
      onChange={({ target }) => setText(target.value === '' && setting.optional ? setting.emptyValue : target.value)}
    />
  );
}

function NumberField({ settings, setting }: Props<DescribedSetting<'number'>>) {
  const [number, setNumber, status] = useSetting(settings, setting.path);
  const { min, max, step, unit } = setting;
  return (
    <TextField
      {...fieldProps(setting, status)}
      type="number"
      value={Number.isFinite(number) ? number : ''}
      onChange={({ target }) => setNumber((target as HTMLInputElement).valueAsNumber)}
      slotProps={{
        htmlInput: { min, max, step },
        input: { endAdornment: <InputAdornment position="end">{unit}</InputAdornment> },
      }}
    />
  );
}

function Range({ settings, setting }: Props<DescribedSetting<'number'>>) {
  const [number, setNumber, status] = useSetting(settings, setting.path);
  const { label, helperText, ...state } = fieldProps(setting, status);
  const { min, max, step, unit } = setting;
  const id = useId();
  return (
    <FormControl {...state}>
      <FormLabel id={id}>{`${label}: ${number}${unit}`}</FormLabel>
      <Slider
        {...{ min, max, step }}
        aria-labelledby={id}
        disabled={state.disabled}
        value={number ?? min}
        onChange={(_, value) => setNumber(value)}
      />
      {helperText && <FormHelperText>{helperText}</FormHelperText>}
    </FormControl>
  );
}

function Choice({ settings, setting }: Props<DescribedSetting<'choice'>>) {
  const [chosen, choose, status] = useSetting(settings, setting.path);
  const { choices = [] } = setting;
  return (
    <TextField
      {...fieldProps(setting, status)}
      select
      value={choices.findIndex(({ value }) => value === chosen)}
      onChange={({ target }) => choose(choices[Number(target.value)]?.value)}
    >
      {choices.map(({ label }, index) => (
        <MenuItem key={label} value={index}>
          {label}
        </MenuItem>
      ))}
    </TextField>
  );
}

function Choices({ settings, setting }: Props<DescribedSetting<'list'>>) {
  const [chosen, choose, status] = useSetting(settings, setting.path, { commit: 'blur' });
  const { choices = [] } = setting;
  const { disabled, size, ...field } = fieldProps(setting, status);
  return (
    <Autocomplete
      multiple
      {...{ disabled, size }}
      options={choices}
      value={choices.filter(({ value }) => chosen?.includes(value))}
      onChange={(_, options) => choose(options.map(({ value }) => value))}
      renderInput={(input) => <TextField {...input} {...field} />}
    />
  );
}
