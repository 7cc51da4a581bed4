package morphrank.worker;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.lang.instrument.Instrumentation;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.Buffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.security.Provider;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.regex.Pattern;

/** Everything that the static fields of a world lead to, saved so that it can be put back in place. */
final class StaticState {
  /** The state holds something that setting fields cannot take back, such as a thread or an open file. */
  static final class Unrestorable extends Exception {
    private static final long serialVersionUID = 1;

    Unrestorable(String what) {
      super(what);
    }
  }

  /** Past these sizes, putting the state back takes about as long as loading the classes anew. */
  private static final int MOST_OBJECTS = 300_000;

  private static final long MOST_ELEMENTS = 8_000_000;

  /** Classes of the JDK whose objects never change, or belong to the JVM and not to a world. */
  private static final Pattern CONSTANT = Pattern.compile("java\\.lang\\.(String|Boolean|Character|Byte|Short|Integer"
      + "|Long|Float|Double|Class|Module|Package|Runtime|StackTraceElement|reflect\\.[A-Z]\\w+|invoke\\..*)"
      + "|java\\.(time|math)\\..*|java\\.util\\.(Locale|UUID|Currency|regex\\.Pattern|logging\\.(Logger|Level))"
      + "|java\\.net\\.UR[IL]|java\\.security\\.SecureRandom|sun\\.(reflect|util\\.locale)\\..*");

  private final Instrumentation instrumentation;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> waiting = new ArrayDeque<>();
  private final Map<Class<?>, List<Field>> instanceFields = new HashMap<>();
  /** Each is an owner, a field and its value. */
  private final List<Object[]> slots = new ArrayList<>();

  private final Map<Object, Object> arrays = new IdentityHashMap<>();
  private final Map<Reference<?>, Object> referents = new IdentityHashMap<>();
  private long elements;

  StaticState(World world, Instrumentation instrumentation) throws Unrestorable {
    this.instrumentation = instrumentation;
    try {
      // Reading the fields of one class may initialise another.
      for (int done = 0; done < world.stateful().size(); ) {
        List<String> names = world.stateful();
        for (; done < names.size(); done++) {
          if (!world.initialise(names.get(done))) continue;
          for (Field field : world.loadClass(names.get(done)).getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers())) save(null, opened(field));
          }
        }
      }
      while (!waiting.isEmpty()) walk(waiting.pop());
    } catch (ReflectiveOperationException | LinkageError | RuntimeException failure) {
      throw new Unrestorable(failure.toString());
    }
  }

  /** Returns false if something could not be put back. */
  boolean restore() {
    try {
      for (Object[] slot : slots) {
        Field field = (Field) slot[1];
        Object now = field.get(slot[0]);
        if (now == slot[2] || field.getType().isPrimitive() && now.equals(slot[2])) continue;
        field.set(slot[0], slot[2]);
      }
    } catch (IllegalAccessException changedFinal) {
      return false;
    }
    arrays.forEach((array, copy) -> System.arraycopy(copy, 0, array, 0, Array.getLength(copy)));
    return referents.entrySet().stream().allMatch(entry -> entry.getKey().get() == entry.getValue());
  }

  private void save(Object owner, Field field) throws IllegalAccessException {
    Object value = field.get(owner);
    slots.add(new Object[] {owner, field, value});
    if (!field.getType().isPrimitive()) meet(value);
  }

  private void meet(Object value) {
    if (value != null && !(value instanceof String) && seen.add(value)) waiting.push(value);
  }

  private void walk(Object object) throws Unrestorable, IllegalAccessException {
    Class<?> type = object.getClass();
    if (seen.size() > MOST_OBJECTS || elements > MOST_ELEMENTS) throw new Unrestorable("too much static data");
    if (type.isArray()) {
      int length = Array.getLength(object);
      if ((elements += length) > MOST_ELEMENTS) throw new Unrestorable("too much static data");
      Object copy = Array.newInstance(type.getComponentType(), length);
      System.arraycopy(object, 0, copy, 0, length);
      arrays.put(object, copy);
      if (object instanceof Object[]) for (Object element : (Object[]) object) meet(element);
      return;
    }
    if (isOutside(object)) return;
    if (isAlive(object)) throw new Unrestorable(type.getName());
    if (object instanceof Reference) {
      Object referent = ((Reference<?>) object).get();
      referents.put((Reference<?>) object, referent);
      meet(referent);
    }
    for (Field field : instanceFields.computeIfAbsent(type, this::fieldsOf)) save(object, field);
  }

  /** Whether the object is no part of a world's state. What was written to a file or the console stays written. */
  private static boolean isOutside(Object object) {
    if (object instanceof ClassLoader) return object instanceof World || object == ClassLoader.getSystemClassLoader();
    if (object instanceof Thread) return ((Thread) object).getState() == Thread.State.NEW;
    if (object.getClass().getClassLoader() instanceof World) return false;
    return object instanceof Enum
        || object instanceof Charset
        || object instanceof File
        || object instanceof Path
        || object instanceof Provider
        || object instanceof ReferenceQueue
        || object instanceof FileOutputStream
        || object == System.out
        || object == System.err
        || object == System.in
        || object == System.getProperties()
        || object == ForkJoinPool.commonPool()
        || CONSTANT.matcher(object.getClass().getName()).matches();
  }

  /** Whether the object has state that lies outside its fields. */
  private static boolean isAlive(Object object) {
    String name = object.getClass().getName();
    return object instanceof Thread
        || object instanceof ThreadGroup
        || object instanceof ClassLoader
        || object instanceof ClassValue
        || object instanceof FileDescriptor
        || object instanceof ExecutorService
        || object instanceof Buffer && ((Buffer) object).isDirect()
        || name.startsWith("java.util.zip.") && !name.endsWith("32")
        || name.startsWith("sun.nio.ch.")
        || name.startsWith("jdk.internal.ref.")
        || name.startsWith("org.mockito.");
  }

  private List<Field> fieldsOf(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> owner = type; owner != null && owner != Reference.class; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) fields.add(opened(field));
      }
    }
    return fields;
  }

  /** Opens packages of the JDK to this worker alone: the user's classes are in another module. */
  private Field opened(Field field) {
    if (field.trySetAccessible()) return field;
    Class<?> owner = field.getDeclaringClass();
    Map<String, Set<Module>> opens = Map.of(owner.getPackageName(), Set.of(StaticState.class.getModule()));
    instrumentation.redefineModule(owner.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    field.setAccessible(true);
    return field;
  }
}
