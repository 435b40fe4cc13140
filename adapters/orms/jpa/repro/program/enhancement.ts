/** Writes Hibernate's enhancement, which its settings ask of a container and which a plain program must do itself. */
import { indent } from '../../../../../base/text.js';
import { call, literal } from '../../java/syntax.js';
import { mappingProperties } from '../../properties.js';
import type { Subject } from '../subject.js';

const OPTIONS = {
  enableDirtyTracking: ['doDirtyCheckingInline(UnloadedClass type)'],
  enableLazyInitialization: [
    'hasLazyLoadableAttributes(UnloadedClass type)',
    'isLazyLoadable(UnloadedField field)',
  ],
  enableAssociationManagement: ['doBiDirectionalAssociationManagement(UnloadedField field)'],
};

function isOn(subject: Subject, option: string): boolean {
  const properties = { ...mappingProperties(subject), ...subject.plan.settings };
  return properties[`hibernate.enhancer.${option}`]?.toLowerCase() === 'true';
}

export function isEnhanced(subject: Subject): boolean {
  return subject.vendor.name === 'hibernate' && Object.keys(OPTIONS).some((option) => isOn(subject, option));
}

/** `classes` has each base before its subtypes. */
export function enhancementClass(subject: Subject, classes: string[]): string {
  const overrides = Object.entries(OPTIONS).flatMap(([option, methods]) =>
    methods.map((method) => `@Override\npublic boolean ${method} {\n  return ${isOn(subject, option)};\n}`),
  );
  const discovery = `
      for (String name : CLASSES) {
        enhancer.discoverTypes(name, bytesOf(name));
      }`;
  return `/** Enhances the entities before JUnit loads them, as a container would. */
public class Enhancement extends DefaultEnhancementContext implements LauncherSessionListener {
  private static final List<String> CLASSES =
${indent(call('List.of', classes.map(literal)), 6)};
  private static boolean done;

  @Override
  public void launcherSessionOpened(LauncherSession session) {
    if (done) {
      return;
    }
    done = true;
    Enhancer enhancer = new BytecodeProviderImpl().getEnhancer(this);
    try {${subject.vendor.since('6.3.0') ? discovery : ''}
      for (String name : CLASSES) {
        byte[] enhanced = enhancer.enhance(name, bytesOf(name));
        if (enhanced != null) {
          MethodHandles.lookup().defineClass(enhanced);
        }
      }
    } catch (IOException | ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }

${indent(overrides.join('\n\n'))}

  private static byte[] bytesOf(String name) throws IOException {
    String path = "/" + name.replace('.', '/') + ".class";
    try (InputStream in = Enhancement.class.getResourceAsStream(path)) {
      return in.readAllBytes();
    }
  }
}`;
}
