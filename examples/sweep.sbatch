#!/bin/sh
#SBATCH --job-name=otdoa-sweep
#SBATCH --array=1-4
#SBATCH --gres=gpu:1
#SBATCH --time=01:00:00
#SBATCH --requeue
#
# One shard of a sweep for each task of a job array. DIR must be on a file system that all nodes share.
#
#   sbatch --array=1-16 sweep.sbatch sweep.json DIR --engine webgpu [flags of otdoa sweep]
#
# Each task asks for one GPU. On a partition without any: sbatch --gres=none --cpus-per-task=8 … --engine gpujs
# OTDOA is the command to run, if `otdoa` is not on the PATH.
# To repeat only some tasks, keep the number of shards: SHARDS=16 sbatch --array=3,7 …
set -eu

usage="usage: sbatch --array=1-N sweep.sbatch sweep.json DIR [flags]"
sweep=${1:?$usage}
folder=${2:?$usage}
shift 2

exec "${OTDOA:-otdoa}" sweep "$sweep" --out "$folder" \
  --shard "${SLURM_ARRAY_TASK_ID:?$usage}/${SHARDS:-$SLURM_ARRAY_TASK_MAX}" "$@"
