<?php

/** A flushcheck worker for Doctrine ORM 2.14 on SQLite. docs/adapters.md describes the protocol. */

declare(strict_types=1);

use Doctrine\Common\Collections\{ArrayCollection, Collection};
use Doctrine\Common\Proxy\AbstractProxyFactory;
use Doctrine\DBAL\{Connection, DriverManager};
use Doctrine\DBAL\Exception\DriverException;
use Doctrine\DBAL\Logging\DebugStack;
use Doctrine\ORM\{Configuration, EntityManager, EntityNotFoundException, Version};

// Stdout carries replies only.
ini_set('display_errors', 'stderr');

require_once 'Doctrine/ORM/autoload.php';
require_once __DIR__ . '/mapping.php';

final class Worker
{
    private Configuration $config;
    private Connection $database;
    private DebugStack $log;
    private Mapping $mapping;
    private EntityManager $manager;
    /** @var array<string, object> The scenario's objects, by name. */
    private array $objects = [];
    private array $sightings = [];

    public function start(array $connection): array
    {
        if ($connection['dialect'] !== 'sqlite') {
            throw new RuntimeException('This worker supports SQLite only. Pass --db sqlite.');
        }
        $this->log = new DebugStack();
        $this->config = new Configuration();
        $this->config->setSQLLogger($this->log);
        $this->config->setProxyDir(sys_get_temp_dir());
        $this->config->setProxyNamespace('Proxies');
        $this->config->setAutoGenerateProxyClasses(AbstractProxyFactory::AUTOGENERATE_EVAL);
        $parameters = ['driver' => 'pdo_sqlite', 'path' => $connection['file']];
        $this->database = DriverManager::getConnection($parameters, $this->config);
        $this->database->executeStatement('PRAGMA foreign_keys = ON');
        return [
            'reply' => 'started',
            'protocol' => 1,
            'orm' => ['name' => 'doctrine', 'version' => Version::VERSION],
            'settings' => new stdClass(),
            'profile' => json_decode(file_get_contents(__DIR__ . '/profile.json')),
        ];
    }

    public function map(array $layout): array
    {
        $this->mapping = new Mapping($layout);
        $this->config->setMetadataDriverImpl($this->mapping);
        $this->reopen();
        // Doctrine reads metadata lazily. A mapping that it refuses must fail here, not in a step.
        $this->manager->getMetadataFactory()->getAllMetadata();
        return ['reply' => 'mapped'];
    }

    public function play(bool $first, array $steps): array
    {
        if ($first) {
            $this->objects = [];
            $this->reopen();
        }
        $this->sightings = [];
        $this->log->queries = [];
        $reply = ['reply' => 'played'];
        foreach ($steps as $index => $step) {
            try {
                $this->perform($index, $step);
            } catch (Throwable $error) {
                $reply['failure'] = ['step' => $index, ...$this->failure($error)];
                // A failed flush has rolled itself back, and nothing else opens a transaction.
                $this->reopen();
                break;
            }
        }
        $sql = array_map($this->statement(...), array_values($this->log->queries));
        return [...$reply, 'sightings' => array_values($this->sightings), 'sql' => $sql];
    }

    private function perform(int $index, array $step): void
    {
        match ($step['op']) {
            'new' => $this->create($step),
            'load' => $this->load($index, $step),
            'reference' => $this->objects[$step['object']] =
                $this->manager->getReference($this->mapping->classOf($step['entity']), $step['key']),
            'persist' => $this->manager->persist($this->named($step['object'])),
            'remove' => $this->manager->remove($this->named($step['object'])),
            'flush' => $this->manager->flush(),
            'reopen' => $this->reopen(),
            default => $this->edit($this->named($step['object']), $step['property'], $step),
        };
    }

    private function create(array $step): void
    {
        $class = $this->mapping->classOf($step['entity']);
        $object = $this->objects[$step['object']] = new $class();
        $object->id = $step['key'];
        $object->label = $step['object'];
        $metadata = $this->manager->getClassMetadata($class);
        foreach ($metadata->getAssociationNames() as $name) {
            $object->$name = $metadata->isCollectionValuedAssociation($name) ? new ArrayCollection() : null;
        }
        foreach ($step['values'] ?? [] as $property => $value) {
            $object->$property = is_array($value)
                ? new ArrayCollection($this->allNamed($value))
                : $this->value($object, $property, $value);
        }
    }

    private function edit(object $object, string $property, array $step): void
    {
        match ($step['op']) {
            'set' => $object->$property = $this->value($object, $property, $step['value']),
            'add' => $this->add($object->$property, $this->named($step['member'])),
            'drop' => $object->$property->removeElement($this->named($step['member'])),
            'clear' => $object->$property->clear(),
            'replace' => $this->replace($object->$property, $this->allNamed($step['members'])),
            'assign' => $object->$property = new ArrayCollection($this->allNamed($step['members'])),
            'share' => $object->$property = $this->named($step['from'])->{$step['fromProperty']},
        };
    }

    private function add(Collection $collection, object $member): void
    {
        if (!$collection->contains($member)) {
            $collection->add($member);
        }
    }

    private function replace(Collection $collection, array $members): void
    {
        foreach ($collection->toArray() as $member) {
            if (!in_array($member, $members, strict: true)) {
                $collection->removeElement($member);
            }
        }
        foreach ($members as $member) {
            $this->add($collection, $member);
        }
    }

    private function load(int $index, array $step): void
    {
        $class = $this->mapping->classOf($step['entity']);
        $object = $this->manager->find($class, $step['key'])
            ?? throw EntityNotFoundException::fromClassNameAndIdentifier($class, ['id' => $step['key']]);
        $this->objects[$step['object']] = $object;
        foreach ($step['with'] ?? [] as $path) {
            $this->follow($index, $object, ...explode('.', $path));
        }
    }

    private function follow(int $index, object $object, string $property, string ...$rest): void
    {
        $held = $object->$property;
        $members = $held instanceof Collection ? $held->getValues() : array_filter([$held]);
        // Reading the label also loads a proxy.
        $names = array_map(fn (object $member) => $member->label, $members);
        $this->sightings["$index $object->label $property"] =
            ['step' => $index, 'object' => $object->label, 'property' => $property, 'members' => $names];
        foreach ($members as $member) {
            $this->objects[$member->label] = $member;
            if ($rest) {
                $this->follow($index, $member, ...$rest);
            }
        }
    }

    private function failure(Throwable $error): array
    {
        // What the worker's own code throws is no failure of the ORM.
        if (dirname($error->getFile()) === __DIR__) {
            throw $error;
        }
        $origin = match (true) {
            $error instanceof DriverException => 'database',
            $error instanceof Error => 'runtime',
            default => 'orm',
        };
        return ['origin' => $origin, 'type' => $error::class, 'message' => $error->getMessage()];
    }

    private function reopen(): void
    {
        $this->manager = new EntityManager($this->database, $this->config);
    }

    /** Only the mapping tells whether a string is text or an object's name. */
    private function value(object $object, string $property, ?string $value): object|string|null
    {
        $isRelation = $this->manager->getClassMetadata($object::class)->hasAssociation($property);
        return $isRelation && $value !== null ? $this->named($value) : $value;
    }

    private function named(string $name): object
    {
        return $this->objects[$name] ?? throw new RuntimeException("No object is named $name");
    }

    private function allNamed(array $names): array
    {
        return array_map($this->named(...), $names);
    }

    private function statement(array $query): string
    {
        return $query['sql'] . ($query['params'] ? ' -- ' . json_encode(array_values($query['params'])) : '');
    }
}

$worker = new Worker();
while (($line = fgets(STDIN)) !== false) {
    try {
        $request = json_decode($line, associative: true, flags: JSON_THROW_ON_ERROR);
        $reply = match ($request['command']) {
            'start' => $worker->start($request['connection']),
            'map' => $worker->map($request['layout']),
            'play' => $worker->play($request['first'], $request['steps']),
            'stop' => exit(0),
        };
    } catch (Throwable $error) {
        $reply = ['reply' => 'error', 'message' => $error->getMessage()];
    }
    echo json_encode($reply), "\n";
}
